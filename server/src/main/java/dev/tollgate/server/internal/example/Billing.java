package dev.tollgate.server.internal.example;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Flow;
import java.util.concurrent.SubmissionPublisher;

/** The sample service: plain Java that knows nothing of MCP. */
public final class Billing {
    /** What a payment gives back. */
    public record Payment(String to, BigDecimal amount, BigDecimal balance) {}

    private final List<Payment> sent = new ArrayList<>();
    private BigDecimal balance = new BigDecimal("25000.00");

    public BigDecimal balance() {
        return balance;
    }

    public Payment sendPayment(String to, BigDecimal amount) {
        if (amount.signum() <= 0 || amount.compareTo(balance) > 0) {
            throw new IllegalArgumentException("The amount must be above zero and at most " + balance + ".");
        }
        balance = balance.subtract(amount);
        Payment payment = new Payment(to, amount, balance);
        sent.add(payment);
        return payment;
    }

    /** Does nothing until someone subscribes, as a {@code Flux} or a {@code Multi} would. */
    public Flow.Publisher<Payment> payments() {
        return subscriber -> {
            try (SubmissionPublisher<Payment> publisher = new SubmissionPublisher<>()) {
                publisher.subscribe(subscriber);
                sent.forEach(publisher::submit);
            }
        };
    }

    /** Not listed in the sample config, so no agent can see or call it. */
    public void closeAccount() {
        balance = BigDecimal.ZERO;
    }
}
