package dev.tollgate.sql.internal.connect;

import dev.tollgate.internal.dburl.RoutedSockets;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Properties;
import org.mariadb.jdbc.Configuration;
import org.mariadb.jdbc.util.ConfigurableSocketFactory;

/** Unix sockets for MariaDB's driver, whose own need a native library. */
public final class MySqlSockets extends ConfigurableSocketFactory {
    private RoutedSockets sockets = new RoutedSockets(new Properties());

    @Override
    public void setConfiguration(Configuration config, String host) {
        sockets = new RoutedSockets(config.nonMappedOptions());
    }

    @Override
    public Socket createSocket() {
        return sockets.createSocket();
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        return sockets.createSocket(host, port);
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        return sockets.createSocket(host, port);
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        return sockets.createSocket(host, port, local, localPort);
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        return sockets.createSocket(host, port, local, localPort);
    }
}
