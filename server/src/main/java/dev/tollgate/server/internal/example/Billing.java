package dev.tollgate.server.internal.example;

import java.math.BigDecimal;

/** The sample service: plain Java that knows nothing of MCP. */
public final class Billing {
    /** What a payment gives back. */
    public record Payment(String to, BigDecimal amount, BigDecimal balance) {}

    private BigDecimal balance = new BigDecimal("25000.00");

    public BigDecimal balance() {
        return balance;
    }

    public Payment sendPayment(String to, BigDecimal amount) {
        if (amount.signum() <= 0 || amount.compareTo(balance) > 0) {
            throw new IllegalArgumentException("The amount must be above zero and at most " + balance + ".");
        }
        balance = balance.subtract(amount);
        return new Payment(to, amount, balance);
    }

    /** Not listed in the sample config, so no agent can see or call it. */
    public void closeAccount() {
        balance = BigDecimal.ZERO;
    }
}
