package dev.tollgate.server.support;

import dev.tollgate.testkit.Together;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;

/** Passes connections on to a test's server, and can go silent as a broken network does. */
public final class Relay implements AutoCloseable {
    public volatile boolean silent;
    private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();

    public Relay(URI target) throws IOException {
        Future<?> unused = Together.start(() -> {
            while (true) {
                Socket near = listener.accept();
                Socket far = new Socket(target.getHost(), target.getPort());
                sockets.addAll(List.of(near, far));
                copy(near, far);
                copy(far, near);
            }
        });
    }

    public int port() {
        return listener.getLocalPort();
    }

    private void copy(Socket from, Socket to) {
        Future<?> unused = Together.start(() -> {
            byte[] buffer = new byte[8192];
            for (int count = from.getInputStream().read(buffer);
                    count >= 0;
                    count = from.getInputStream().read(buffer)) {
                to.getOutputStream().write(buffer, 0, silent ? 0 : count);
            }
            to.shutdownOutput();
            return null;
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
