package dev.tollgate.internal.dburl;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.ClosedSelectorException;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.util.Properties;
import org.jspecify.annotations.Nullable;

/** A socket that follows the routes of {@link RoutedSockets}. The JDK offers Unix sockets only as channels. */
final class RoutedSocket extends Socket {
    private record Local(SocketChannel channel, Selector readable, Selector writable) {}

    private final Properties routes;
    private volatile @Nullable Local local;

    RoutedSocket(Properties routes) {
        this.routes = routes;
    }

    @Override
    public void connect(SocketAddress endpoint, int timeout) throws IOException {
        InetSocketAddress asked = (InetSocketAddress) endpoint;
        String route = routes.getProperty(RoutedSockets.ROUTE + asked.getHostString() + ":" + asked.getPort());
        if (route == null || !route.startsWith("/")) {
            super.connect(route == null ? asked : new InetSocketAddress(route, asked.getPort()), timeout);
            return;
        }
        try {
            SocketChannel channel = SocketChannel.open(UnixDomainSocketAddress.of(route));
            Local opened = new Local(channel, Selector.open(), Selector.open());
            local = opened;
            channel.configureBlocking(false);
            channel.register(opened.readable, SelectionKey.OP_READ);
            channel.register(opened.writable, SelectionKey.OP_WRITE);
        } catch (IOException e) {
            throw new IOException("No server answers at the socket " + route + ": " + e.getMessage(), e);
        }
    }

    @Override
    public boolean isConnected() {
        return local != null || super.isConnected();
    }

    @Override
    public InputStream getInputStream() throws IOException {
        Local open = local;
        if (open == null) {
            return super.getInputStream();
        }
        return new InputStream() {
            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, length);
                long start = System.nanoTime();
                int count;
                while ((count = open.channel.read(buffer)) == 0 && length > 0) {
                    long left = getSoTimeout() - (System.nanoTime() - start) / 1_000_000;
                    if (getSoTimeout() > 0 && left <= 0) {
                        throw new SocketTimeoutException("Read timed out");
                    }
                    await(open.readable, Math.max(0, left));
                }
                return count;
            }
        };
    }

    @Override
    public OutputStream getOutputStream() throws IOException {
        Local open = local;
        if (open == null) {
            return super.getOutputStream();
        }
        return new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                ByteBuffer buffer = ByteBuffer.wrap(bytes, offset, length);
                while (buffer.hasRemaining()) {
                    if (open.channel.write(buffer) == 0) {
                        await(open.writable, 0);
                    }
                }
            }
        };
    }

    /** Like a TCP socket, it takes no notice of interrupts, which would make a selector spin. */
    private static void await(Selector selector, long millis) throws IOException {
        boolean interrupted = Thread.interrupted();
        try {
            selector.select(key -> {}, millis);
        } catch (ClosedSelectorException e) {
            throw new ClosedChannelException();
        } finally {
            if (interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }

    @Override
    public synchronized void close() throws IOException {
        super.close();
        Local open = local;
        if (open != null) {
            open.channel.close();
            open.readable.close();
            open.writable.close();
        }
    }
}
