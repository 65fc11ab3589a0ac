package dev.tollgate.server.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tollgate.internal.json.Json;
import dev.tollgate.testkit.Together;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;

/** A client on a pair of streams. */
public final class StreamClient extends Client {
    private final OutputStream out;
    private final Future<?> reader;

    public StreamClient(boolean modern, InputStream in, OutputStream out) {
        super(modern);
        this.out = out;
        reader = Together.start(() -> {
            new BufferedReader(new InputStreamReader(in, UTF_8)).lines().forEach(this::receive);
            return null;
        });
    }

    public static StreamClient of(Process server, boolean modern) {
        return new StreamClient(modern, server.getInputStream(), server.getOutputStream());
    }

    @Override
    public void send(Map<String, Object> message) {
        sendLine(Json.write(message));
    }

    public synchronized void sendLine(String line) {
        try {
            out.write((line + "\n").getBytes(UTF_8));
            out.flush();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits until the server's output has been read to its end. */
    public void awaitEnd() throws InterruptedException {
        try {
            reader.get();
        } catch (ExecutionException killed) {
            assertThat(killed).hasCauseInstanceOf(UncheckedIOException.class);
        }
    }

    @Override
    public void close() {
        try {
            out.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
