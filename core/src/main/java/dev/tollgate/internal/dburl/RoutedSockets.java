package dev.tollgate.internal.dburl;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.Map;
import java.util.Properties;
import javax.net.SocketFactory;

/** Leads a driver to where it cannot go by itself: to a Unix socket, or to an address that is not its host's. */
public final class RoutedSockets extends SocketFactory {
    static final String ROUTE = "tollgate.route.";

    private final Properties properties;

    /** The driver calls this. */
    public RoutedSockets(Properties properties) {
        this.properties = properties;
    }

    /** Returns what stands for the socket in the driver's URL. It needs no look-up, and nothing can listen there. */
    public static String toFile(String file, Map<String, String> properties) {
        String standIn = "0.0.0.1:" + (properties.size() + 1);
        properties.put(ROUTE + standIn, file);
        properties.put("socketFactory", RoutedSockets.class.getName());
        return standIn;
    }

    static void toAddress(String host, String port, String address, Map<String, String> properties) {
        properties.put(ROUTE + host + ":" + port, address);
        properties.put("socketFactory", RoutedSockets.class.getName());
    }

    @Override
    public Socket createSocket() {
        return new RoutedSocket(properties);
    }

    @Override
    public Socket createSocket(String host, int port) throws IOException {
        throw unconnectedOnly();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) throws IOException {
        throw unconnectedOnly();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) throws IOException {
        throw unconnectedOnly();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) throws IOException {
        throw unconnectedOnly();
    }

    private static IOException unconnectedOnly() {
        return new IOException("The drivers connect their sockets themselves.");
    }
}
