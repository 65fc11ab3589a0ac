package dev.tollgate.server.internal.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.Principal;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.thread.OneTimeSignal;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.handler.codec.http.DefaultFullHttpResponse;
import io.netty.handler.codec.http.DefaultHttpContent;
import io.netty.handler.codec.http.DefaultHttpHeaders;
import io.netty.handler.codec.http.DefaultHttpResponse;
import io.netty.handler.codec.http.DefaultLastHttpContent;
import io.netty.handler.codec.http.FullHttpResponse;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpRequest;
import io.netty.handler.codec.http.HttpResponse;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.handler.codec.http.HttpUtil;
import io.netty.handler.codec.http.HttpVersion;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** One HTTP request and its response: whole, or a stream of events. Thread-safe; nothing is sent after the end. */
public final class HttpCall {
    private static final long KEEP_ALIVE_SECONDS = 15;

    /** Beyond this much unsent, the client is not reading, and notifications are dropped. */
    private static final long MAX_UNSENT_BYTES = 4L << 20;

    private final Channel channel;
    private final HttpRequest head;
    private final QueryStringDecoder target;
    private final HttpHeaders responseHeaders = new DefaultHttpHeaders();
    private final ConnectionShare share;
    private final OneTimeSignal gone = new OneTimeSignal();
    private final OneTimeSignal over = new OneTimeSignal();
    private final OneTimeSignal bodyReleased = new OneTimeSignal();
    private final Runnable afterResponse;
    private byte[] body = new byte[0];
    private boolean streaming;
    private boolean ended;
    private boolean lastOnConnection;

    HttpCall(Channel channel, HttpRequest head, ConnectionShare share, Runnable afterResponse) {
        this.share = share;
        this.channel = channel;
        this.head = head;
        this.target = new QueryStringDecoder(head.uri());
        this.afterResponse = afterResponse;
        this.lastOnConnection = !HttpUtil.isKeepAlive(head);
    }

    public String method() {
        return head.method().name();
    }

    /** Not decoded: every route is plain ASCII. */
    public String path() {
        return target.rawPath();
    }

    /** A query parameter, or an empty string. */
    public String parameter(String name) {
        return target.parameters().getOrDefault(name, List.of("")).get(0);
    }

    /** The header, or an empty string. One that is sent twice is joined, and so matches no expected value. */
    public String header(String name) {
        return String.join(",", head.headers().getAll(name));
    }

    public byte[] body() {
        return body;
    }

    void setBody(byte[] body, Runnable onRelease) {
        this.body = body;
        bodyReleased.listen(onRelease);
    }

    /** Says that the body no longer counts as being read. A call's own memory is bounded by its principal's queue. */
    void releaseBody() {
        bodyReleased.fire();
    }

    public synchronized void setHeader(String name, String value) {
        responseHeaders.set(name, value);
    }

    /** Runs the action if the client hangs up before the response ends. */
    void onGone(Runnable action) {
        gone.listen(action);
    }

    /** Runs the action once the response has ended, or the client has hung up. */
    void onOver(Runnable action) {
        over.listen(action);
    }

    /** Refuses the request, and closes its connection, if the principal holds too many. */
    void countAgainst(Principal principal) {
        try {
            share.claim(principal.name());
        } catch (HttpRefusal refusal) {
            closeAfterwards();
            throw refusal;
        }
    }

    void clientLeft() {
        gone.fire();
        over.fire();
    }

    synchronized void closeAfterwards() {
        lastOnConnection = true;
    }

    public void requireMethod(String... allowed) {
        if (!List.of(allowed).contains(method())) {
            throw new HttpRefusal(
                            HttpResponseStatus.METHOD_NOT_ALLOWED, "Use " + String.join(" or ", allowed) + " here.")
                    .with("Allow", String.join(", ", allowed));
        }
    }

    /** No form and no simple cross-site request can send this type. */
    public void requireJsonBody() {
        if (!header("Content-Type").split(";", 2)[0].strip().equalsIgnoreCase("application/json")) {
            throw new HttpRefusal(
                    HttpResponseStatus.UNSUPPORTED_MEDIA_TYPE, "Send the body as Content-Type: application/json.");
        }
    }

    void refuse(HttpRefusal refusal, @Nullable Object id) {
        refusal.headers().forEach(this::setHeader);
        json(refusal.status(), refusal.body(id));
    }

    public void json(HttpResponseStatus status, Object value) {
        respond(status, "application/json", Json.write(value));
    }

    public synchronized void respond(HttpResponseStatus status, String type, String text) {
        if (ended) {
            return;
        }
        byte[] bytes = text.getBytes(UTF_8);
        FullHttpResponse response =
                new DefaultFullHttpResponse(HttpVersion.HTTP_1_1, status, Unpooled.wrappedBuffer(bytes));
        describe(response, type);
        HttpUtil.setContentLength(response, bytes.length);
        end(response);
    }

    /** Ends with one JSON body, or with a last event if events were sent before. Without a message, with neither. */
    synchronized void finish(HttpResponseStatus status, @Nullable Map<String, Object> message) {
        if (message != null && !streaming) {
            json(status, message);
        } else if (!ended) {
            startStream();
            end(new DefaultLastHttpContent(message == null ? Unpooled.EMPTY_BUFFER : frame(message)));
        }
    }

    synchronized void event(Map<String, Object> message) {
        if (!ended && (message.containsKey("id") || channel.bytesBeforeWritable() < MAX_UNSENT_BYTES)) {
            startStream();
            write(new DefaultHttpContent(frame(message)));
        }
    }

    /** Keeps proxies from giving up on a long call, by sending a comment now and then. Returns what stops that. */
    Runnable keepAlive() {
        Future<?> beat = channel.eventLoop()
                .scheduleAtFixedRate(this::comment, KEEP_ALIVE_SECONDS, KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
        return () -> beat.cancel(false);
    }

    /** Starts the stream, if nothing has. */
    synchronized void comment() {
        if (!ended) {
            startStream();
            write(new DefaultHttpContent(Unpooled.copiedBuffer(":\n\n", UTF_8)));
        }
    }

    private void startStream() {
        if (!streaming) {
            streaming = true;
            HttpResponse response = new DefaultHttpResponse(HttpVersion.HTTP_1_1, HttpResponseStatus.OK);
            // HTTP/1.0, which nginx speaks to a backend by default, has no chunks: the close ends the stream.
            boolean chunked = head.protocolVersion().isKeepAliveDefault();
            lastOnConnection |= !chunked;
            describe(response, "text/event-stream");
            response.headers().set("X-Accel-Buffering", "no");
            HttpUtil.setTransferEncodingChunked(response, chunked);
            write(response);
        }
    }

    private void describe(HttpResponse response, String type) {
        response.headers()
                .add(responseHeaders)
                .set("Cache-Control", "no-store")
                .set("X-Content-Type-Options", "nosniff");
        if (!type.isEmpty()) {
            response.headers().set("Content-Type", type);
        }
        if (lastOnConnection || !head.protocolVersion().isKeepAliveDefault()) {
            response.headers().set("Connection", lastOnConnection ? "close" : "keep-alive");
        }
    }

    private static ByteBuf frame(Map<String, Object> message) {
        return Unpooled.wrappedBuffer(("event: message\ndata: " + Json.write(message) + "\n\n").getBytes(UTF_8));
    }

    /** Always through the task queue: a direct write on the event loop would overtake those of other threads. */
    private void write(Object part) {
        later(() -> channel.writeAndFlush(part).addListener(ChannelFutureListener.CLOSE_ON_FAILURE));
    }

    private void end(Object last) {
        ended = true;
        later(() -> {
            channel.writeAndFlush(last).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            over.fire();
            afterResponse.run();
        });
    }

    synchronized boolean isLastOnConnection() {
        return lastOnConnection;
    }

    private void later(Runnable task) {
        try {
            channel.eventLoop().execute(task);
        } catch (RejectedExecutionException serverHasStopped) {
            ended = true;
        }
    }
}
