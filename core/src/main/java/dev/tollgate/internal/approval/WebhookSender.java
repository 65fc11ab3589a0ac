package dev.tollgate.internal.approval;

import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Clock;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Posts notices, and tries each a few times. No log names the URL, which for a chat tool is the credential. */
final class WebhookSender {
    private static final Logger LOG = LoggerFactory.getLogger(WebhookSender.class);
    private static final List<Integer> RETRY_SECONDS = List.of(1, 5, 25);
    private static final int TIMEOUT_SECONDS = 10;
    private static final int MAX_UNDER_WAY = 200;

    private final HttpClient client =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final Semaphore places = new Semaphore(MAX_UNDER_WAY);
    private final ScheduledExecutorService timer;
    private final WebhookSigner signer;
    private final Clock clock;

    WebhookSender(ScheduledExecutorService timer, WebhookSigner signer, Clock clock) {
        this.timer = timer;
        this.signer = signer;
        this.clock = clock;
    }

    void send(WebhookSettings webhook, String id, String body) {
        if (places.tryAcquire()) {
            attempt(webhook, id, body, 0);
        } else {
            LOG.warn("No notice of request {} is sent: {} are under way, which is the limit", id, MAX_UNDER_WAY);
        }
    }

    private void attempt(WebhookSettings webhook, String id, String body, int retries) {
        Future<?> unused = post(webhook, id, body).whenComplete((response, failure) -> {
            int status = failure == null ? response.statusCode() : 0;
            boolean mayPass = status == 0 || status == 408 || status == 429 || status >= 500;
            if (mayPass && retries < RETRY_SECONDS.size()) {
                Future<?> unusedRetry = timer.schedule(
                        () -> attempt(webhook, id, body, retries + 1), RETRY_SECONDS.get(retries), TimeUnit.SECONDS);
                return;
            }
            places.release();
            if (status / 100 != 2) {
                LOG.warn(
                        "approvals.webhook did not take the notice of request {}: {}",
                        id,
                        status == 0 ? "it gave no answer" : "it answered with status " + status);
            }
        });
    }

    private CompletableFuture<HttpResponse<Void>> post(WebhookSettings webhook, String id, String body) {
        long now = clock.instant().getEpochSecond();
        try {
            CompletableFuture<HttpResponse<Void>> response = client.sendAsync(
                    HttpRequest.newBuilder(webhook.url())
                            .header("Content-Type", "application/json")
                            .header("webhook-id", id)
                            .header("webhook-timestamp", Long.toString(now))
                            .header("webhook-signature", signer.signature(webhook.secret(), id, now, body))
                            .POST(HttpRequest.BodyPublishers.ofString(body))
                            .build(),
                    HttpResponse.BodyHandlers.discarding());
            // The client's own timeout does not cover the body.
            Future<?> unused = timer.schedule(() -> response.cancel(true), TIMEOUT_SECONDS, TimeUnit.SECONDS);
            return response;
        } catch (RuntimeException e) {
            return CompletableFuture.failedFuture(e);
        }
    }
}
