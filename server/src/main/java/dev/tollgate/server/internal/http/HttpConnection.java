package dev.tollgate.server.internal.http;

import static java.util.Objects.requireNonNull;

import dev.tollgate.ByteSize;
import dev.tollgate.internal.text.Durations;
import dev.tollgate.internal.text.Texts;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.SimpleChannelInboundHandler;
import io.netty.channel.socket.DuplexChannel;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.HttpContent;
import io.netty.handler.codec.http.HttpObject;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.LastHttpContent;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One client's connection. It reads each request within the limits, and serves one at a time. Event loop only. */
@SuppressWarnings("FutureReturnValueIgnored") // A failed write or close ends in channelInactive.
final class HttpConnection extends SimpleChannelInboundHandler<HttpObject> {
    /** What all connections share. {@code spareBytes} bounds the large bodies that are being read at once. */
    record Shared(
            HttpSettings settings,
            ByteSize maxRequest,
            Router router,
            AtomicInteger connections,
            ConcurrentMap<String, Integer> byPrincipal,
            Semaphore spareBytes) {}

    /** A body of up to this size never waits for memory, so large uploads cannot starve ordinary calls. */
    private static final int FREE_BYTES = 64 * 1024;

    private static final int MAX_PIPELINED = 16;

    /** A refused client gets this long to read why; closing on its unread data would reset the connection. */
    private static final Duration LINGER = Duration.ofSeconds(2);

    private record Waiting(HttpCall call, @Nullable HttpRefusal refusal) {}

    private final Shared shared;
    private final Channel channel;
    private final boolean overLimit;
    private final ConnectionShare share;
    private final Deque<Waiting> waiting = new ArrayDeque<>();
    private ByteArrayOutputStream body = new ByteArrayOutputStream(0);
    private @Nullable HttpCall reading;
    private @Nullable Waiting serving;
    private @Nullable Future<?> timer;
    private int reserved;
    private boolean closing;

    HttpConnection(Shared shared, Channel channel) {
        this.shared = shared;
        this.channel = channel;
        this.share = new ConnectionShare(shared.byPrincipal(), Math.max(1, shared.settings().maxConnections / 2));
        this.overLimit = shared.connections().incrementAndGet() > shared.settings().maxConnections;
        closeAfter(overLimit ? LINGER : shared.settings().readTimeout);
    }

    @Override
    protected void channelRead0(ChannelHandlerContext context, HttpObject part) {
        if (closing) {
            return;
        }
        try {
            if (part instanceof HttpRequest head) {
                begin(head);
            }
            if (part instanceof HttpContent content && reading != null) {
                append(content, reading);
            }
        } catch (HttpRefusal refusal) {
            refuseAndClose(refusal);
        }
    }

    private void begin(HttpRequest head) {
        reading = new HttpCall(channel, head, share, this::served);
        body = new ByteArrayOutputStream();
        if (overLimit) {
            throw HttpRefusal.busy("The server is at its limit of " + shared.settings().maxConnections
                    + " connections. Try again later.");
        }
        if (head.decoderResult().isFailure()) {
            throw new HttpRefusal(
                    HttpResponseStatus.BAD_REQUEST,
                    "The request is not HTTP, or its line or headers are over the limit.");
        }
        if (waiting.size() >= MAX_PIPELINED) {
            throw new HttpRefusal(
                    HttpResponseStatus.TOO_MANY_REQUESTS, "At most " + MAX_PIPELINED + " requests may be pipelined.");
        }
        checkSize(HttpUtil.getContentLength(head, 0L));
        if (serving == null) {
            if (HttpUtil.is100ContinueExpected(head)) {
                channel.writeAndFlush(new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.CONTINUE));
            }
            setTimer(
                    shared.settings().readTimeout,
                    () -> refuseAndClose(new HttpRefusal(
                            HttpResponseStatus.REQUEST_TIMEOUT,
                            "The request did not arrive within " + Durations.format(shared.settings().readTimeout)
                                    + ".")));
        }
    }

    private void append(HttpContent content, HttpCall call) {
        if (content.decoderResult().isFailure()) {
            throw new HttpRefusal(HttpResponseStatus.BAD_REQUEST, "The body is not encoded as its headers say.");
        }
        int size = body.size() + content.content().readableBytes();
        checkSize(size);
        int needed = Math.max(0, size - FREE_BYTES) - reserved;
        if (!shared.spareBytes().tryAcquire(needed)) {
            throw HttpRefusal.busy("The server has too many large requests at once. Try again later.");
        }
        reserved += needed;
        body.writeBytes(ByteBufUtil.getBytes(content.content()));
        if (content instanceof LastHttpContent) {
            int held = reserved;
            reserved = 0;
            call.setBody(body.toByteArray(), () -> shared.spareBytes().release(held));
            enqueue(call, null);
        }
    }

    private void checkSize(long size) {
        if (size > shared.maxRequest().bytes()) {
            throw new HttpRefusal(
                    HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE,
                    "The request is over the limit of " + shared.maxRequest() + ". Send less.");
        }
    }

    private void refuseAndClose(HttpRefusal refusal) {
        closing = true;
        if (reading != null) {
            reading.closeAfterwards();
            enqueue(reading, refusal);
        }
        if (serving == null) {
            closeAfter(LINGER);
        }
    }

    private void enqueue(HttpCall call, @Nullable HttpRefusal refusal) {
        waiting.add(new Waiting(call, refusal));
        shared.spareBytes().release(reserved);
        reading = null;
        reserved = 0;
        body = new ByteArrayOutputStream(0);
        serveNext();
    }

    /** Waits while responses pile up unread, so that a client that only writes cannot fill our memory. */
    private void serveNext() {
        if (serving != null || waiting.isEmpty() || !channel.isWritable()) {
            return;
        }
        Waiting next = waiting.remove();
        serving = next;
        stopTimer();
        if (next.refusal() != null) {
            next.call().refuse(next.refusal(), null);
        } else {
            shared.router().route(next.call());
        }
    }

    private void served() {
        Waiting done = requireNonNull(serving);
        serving = null;
        done.call().releaseBody();
        closeAfter(done.refusal() == null ? shared.settings().idleTimeout : LINGER);
        if (!done.call().isLastOnConnection()) {
            serveNext();
        } else {
            closing = true;
            channel.writeAndFlush(Unpooled.EMPTY_BUFFER)
                    .addListener(
                            done.refusal() == null
                                    ? ChannelFutureListener.CLOSE
                                    : sent -> ((DuplexChannel) channel).shutdownOutput());
        }
    }

    @Override
    public void channelWritabilityChanged(ChannelHandlerContext context) {
        serveNext();
    }

    @Override
    public void channelUnregistered(ChannelHandlerContext context) {
        stopTimer();
        shared.connections().decrementAndGet();
        share.close();
        shared.spareBytes().release(reserved);
        waiting.forEach(left -> left.call().releaseBody());
        waiting.clear();
        if (serving != null) {
            serving.call().clientLeft();
        }
    }

    @Override
    public void exceptionCaught(ChannelHandlerContext context, Throwable cause) {
        LoggerFactory.getLogger(HttpConnection.class).debug("A connection failed: {}", Texts.reason(cause));
        context.close();
    }

    private void closeAfter(Duration delay) {
        setTimer(delay, channel::close);
    }

    private void setTimer(Duration delay, Runnable action) {
        stopTimer();
        if (channel.isOpen()) {
            timer = channel.eventLoop().schedule(action, delay.toNanos(), TimeUnit.NANOSECONDS);
        }
    }

    private void stopTimer() {
        if (timer != null) {
            timer.cancel(false);
        }
    }
}
