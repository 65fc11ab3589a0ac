package dev.tollgate.internal.store;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.dburl.PostgresAddress;
import dev.tollgate.internal.dburl.ServerUrl;
import dev.tollgate.internal.dburl.UrlOptions;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the store's URL. */
public final class StoreAddress {
    private static final String KEY = "store.url";
    private static final Pattern PASSWORD = Pattern.compile("[?&]password=[^&]*");

    private StoreAddress() {}

    public static PostgresAddress parse(String url, Map<String, String> environment) {
        // In a store's password a + is a plus, even in a JDBC URL.
        String exact = PASSWORD.matcher(url.strip())
                .replaceAll(found -> Matcher.quoteReplacement(found.group().replace("+", "%2B")));
        ServerUrl parts = ServerUrl.parse(exact)
                .filter(ServerUrl::postgres)
                .orElseThrow(() -> new ConfigException(
                        KEY, "The store's URL must look like postgres://user:password@host/database."));
        return PostgresAddress.of(parts, new UrlOptions(KEY, Path.of("")), Map.of(), environment);
    }
}
