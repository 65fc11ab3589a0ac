package dev.tollgate.sql.internal.connect;

import dev.tollgate.internal.dburl.TlsFiles;
import java.io.IOException;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import javax.net.ssl.KeyManager;
import javax.net.ssl.TrustManager;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.HostAddress;
import org.mariadb.jdbc.export.ExceptionFactory;
import org.mariadb.jdbc.plugin.tls.main.DefaultTlsSocketPlugin;

/** Gives MariaDB's driver, which wants Java key stores, the PEM files that MySQL's client takes. */
public final class MySqlTls extends DefaultTlsSocketPlugin {
    static final String TYPE = "TOLLGATE";

    @Override
    public String type() {
        return TYPE;
    }

    @Override
    public TrustManager[] getTrustManager(Configuration config, ExceptionFactory errors, HostAddress host)
            throws SQLException {
        try {
            return config.nonMappedOptions().getProperty(TlsFiles.ROOTS) == null
                    ? super.getTrustManager(config, errors, host)
                    : new TlsFiles(config.nonMappedOptions()).trustManagers();
        } catch (GeneralSecurityException | IOException e) {
            throw new SQLException("ssl-ca cannot be used: " + e.getMessage(), e);
        }
    }

    @Override
    public KeyManager[] getKeyManager(Configuration config, ExceptionFactory errors) throws SQLException {
        try {
            return config.nonMappedOptions().getProperty(TlsFiles.KEY) == null
                    ? super.getKeyManager(config, errors)
                    : new TlsFiles(config.nonMappedOptions()).keyManagers();
        } catch (GeneralSecurityException | IOException e) {
            throw new SQLException(e.getMessage(), e);
        }
    }
}
