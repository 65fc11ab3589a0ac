package dev.tollgate.internal.policy;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tollgate.ConfigException;
import dev.tollgate.Effect;
import dev.tollgate.internal.call.Verdict;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Texts;
import dev.tollgate.internal.thread.Lazy;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.slf4j.LoggerFactory;

/** Asks an outside service for its verdict. */
final class HttpVerifier {
    private static final String RULE = "verifier";
    private static final int MAX_RESPONSE_BYTES = 64 * 1024;

    private final PolicySettings.Verifier settings;
    private final Lazy<HttpClient> client = new Lazy<>(
            () -> HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build());

    HttpVerifier(PolicySettings.Verifier settings) {
        this.settings = settings;
        try {
            request("").build();
        } catch (IllegalArgumentException e) {
            throw new ConfigException(
                    "policy.verifier.headers", "A header for the verifier is not allowed in HTTP.", e);
        }
    }

    Verdict judge(RuleFacts facts) throws InterruptedException {
        String question = Json.write(facts.asJson());
        try {
            Map<String, Object> answer = Json.parseObject(exchange(question));
            Effect effect = switch (Json.string(answer, "effect")) {
                case "allow" -> Effect.ALLOW;
                case "approval" -> Effect.APPROVAL;
                case "deny" -> Effect.DENY;
                default -> throw new IOException("its effect is none of allow, approval and deny");
            };
            return new Verdict(effect, RULE, Texts.cut(Json.string(answer, "reason"), 1000));
        } catch (IOException | ExecutionException | TimeoutException | IllegalArgumentException e) {
            LoggerFactory.getLogger(HttpVerifier.class)
                    .warn("The verifier gave no verdict on {}: {}", facts.call(), Texts.reason(e));
            return settings.failClosed()
                    ? new Verdict(
                            Effect.DENY,
                            RULE,
                            "The verifier gave no verdict, and no call runs without one. Try again later.")
                    : new Verdict(Effect.ALLOW, RULE, "");
        }
    }

    /** The timeout covers the body too, which the client's own does not. */
    private String exchange(String question)
            throws IOException, InterruptedException, ExecutionException, TimeoutException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        Future<HttpResponse<Void>> response = client.get()
                .sendAsync(
                        request(question).build(),
                        HttpResponse.BodyHandlers.ofByteArrayConsumer(chunk -> chunk.ifPresent(bytes ->
                                body.write(bytes, 0, Math.min(bytes.length, MAX_RESPONSE_BYTES + 1 - body.size())))));
        try {
            int status = response.get(settings.timeout().toMillis(), TimeUnit.MILLISECONDS)
                    .statusCode();
            if (status != 200 || body.size() > MAX_RESPONSE_BYTES) {
                throw new IOException(status != 200 ? "it answered with status " + status : "its answer is over 64KiB");
            }
            return body.toString(UTF_8);
        } finally {
            response.cancel(true);
        }
    }

    private HttpRequest.Builder request(String body) {
        HttpRequest.Builder request = HttpRequest.newBuilder(settings.url()).header("Content-Type", "application/json");
        settings.headers().forEach(request::header);
        return request.POST(HttpRequest.BodyPublishers.ofString(body));
    }
}
