package dev.tollgate.server.internal.http;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Threads;
import io.netty.bootstrap.ServerBootstrap;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.channel.ChannelOption;
import io.netty.channel.EventLoopGroup;
import io.netty.channel.MultiThreadIoEventLoopGroup;
import io.netty.channel.nio.NioIoHandler;
import io.netty.channel.socket.SocketChannel;
import io.netty.channel.socket.nio.NioServerSocketChannel;
import io.netty.handler.codec.http.HttpDecoderConfig;
import io.netty.handler.codec.http.HttpServerCodec;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;

/** The listening socket and its event loops. */
public final class HttpListener implements AutoCloseable {
    private static final int MAX_LINE_BYTES = 8 * 1024;
    private static final int MAX_HEADER_BYTES = 32 * 1024;
    private static final int MIN_SPARE_BYTES = 64 << 20;

    private final EventLoopGroup loops;
    private final Channel socket;
    private final Router router;
    private final URI address;

    /** @throws ConfigException if it cannot listen */
    public HttpListener(HttpSettings settings, ByteSize maxRequest, Router router) {
        this.router = router;
        Optional<SslContext> tls = Optional.ofNullable(settings.tls).map(HttpListener::tls);
        HttpConnection.Shared shared = new HttpConnection.Shared(
                settings,
                maxRequest,
                router,
                new AtomicInteger(),
                new ConcurrentHashMap<>(),
                new Semaphore(Math.toIntExact(Math.max(MIN_SPARE_BYTES, 2 * maxRequest.bytes()))));
        loops = new MultiThreadIoEventLoopGroup(
                Math.max(1, Runtime.getRuntime().availableProcessors() / 2),
                Threads.named("loop"),
                NioIoHandler.newFactory());
        ChannelFuture bound = new ServerBootstrap()
                .group(loops)
                .channel(NioServerSocketChannel.class)
                .option(ChannelOption.SO_BACKLOG, 1024)
                .childHandler(new ChannelInitializer<SocketChannel>() {
                    @Override
                    protected void initChannel(SocketChannel channel) {
                        tls.ifPresent(context -> channel.pipeline().addLast(context.newHandler(channel.alloc())));
                        channel.pipeline()
                                .addLast(
                                        new HttpServerCodec(new HttpDecoderConfig()
                                                .setMaxInitialLineLength(MAX_LINE_BYTES)
                                                .setMaxHeaderSize(MAX_HEADER_BYTES)),
                                        new HttpConnection(shared, channel));
                    }
                })
                .bind(settings.address(), settings.port)
                .awaitUninterruptibly();
        if (!bound.isSuccess()) {
            stopLoops();
            throw new ConfigException(
                    "",
                    "Cannot listen on " + settings.host + ":" + settings.port + ": "
                            + Texts.sentence(Texts.reason(bound.cause())) + " Choose another with --port or --host.",
                    bound.cause());
        }
        socket = bound.channel();
        String host = settings.address().isAnyLocalAddress()
                ? "127.0.0.1"
                : settings.host.replaceFirst("^[^\\[]*:.*", "[$0]");
        address = URI.create((tls.isPresent() ? "https" : "http") + "://" + host + ":"
                + ((InetSocketAddress) socket.localAddress()).getPort());
    }

    public static SslContext tls(HttpSettings.Tls files) {
        try {
            return SslContextBuilder.forServer(
                            files.certificate().toFile(), files.key().toFile())
                    .protocols("TLSv1.3", "TLSv1.2")
                    .build();
        } catch (IOException | IllegalArgumentException e) {
            throw new ConfigException(
                    "http.tls",
                    "TLS cannot be set up: " + Texts.sentence(Texts.reason(e))
                            + " Both files must be PEM, and the key unencrypted PKCS#8 (openssl pkcs8 -topk8 -nocrypt converts one).",
                    e);
        }
    }

    /** The scheme, host and port, with no path. */
    public URI address() {
        return address;
    }

    @Override
    public void close() {
        socket.close().awaitUninterruptibly();
        stopLoops();
    }

    /** The quiet period lets the last responses leave. */
    private void stopLoops() {
        loops.shutdownGracefully(100, 3000, TimeUnit.MILLISECONDS).awaitUninterruptibly();
        router.close();
    }
}
