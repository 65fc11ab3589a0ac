package dev.tollgate.server.internal.cli;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.zip.CRC32;
import org.slf4j.LoggerFactory;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/** Keeps SQLite's native library beside the start-up cache. Its driver would find and unpack it again at every start. */
final class SqliteLibrary {
    private static final String DRIVER_PROPERTY = "org.sqlite.lib.path";

    private SqliteLibrary() {}

    static void unpack(Path folder) throws IOException {
        String name = LibraryLoaderUtil.getNativeLibName();
        try (InputStream in =
                SQLiteJDBCLoader.class.getResourceAsStream(LibraryLoaderUtil.getNativeLibResourcePath() + "/" + name)) {
            if (in != null) {
                Files.copy(in, folder.resolve(name));
                Files.writeString(folder.resolve("checksum"), checksum(folder));
            }
        }
    }

    /** The property is gone before any service loads, since one may bring another version of the driver. */
    static void loadIfCached() {
        String folder = System.getProperty("tollgate.cache");
        try {
            if (folder != null && Files.readString(Path.of(folder, "checksum")).equals(checksum(Path.of(folder)))) {
                System.setProperty(DRIVER_PROPERTY, folder);
                SQLiteJDBCLoader.initialize();
            }
        } catch (Exception e) {
            LoggerFactory.getLogger(SqliteLibrary.class).debug("The driver will unpack its own library", e);
        } finally {
            System.clearProperty(DRIVER_PROPERTY);
        }
    }

    private static String checksum(Path folder) throws IOException {
        CRC32 sum = new CRC32();
        sum.update(Files.readAllBytes(folder.resolve(LibraryLoaderUtil.getNativeLibName())));
        return Long.toString(sum.getValue());
    }
}
