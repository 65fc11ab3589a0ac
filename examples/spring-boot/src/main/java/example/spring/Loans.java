package example.spring;

import dev.tollgate.Description;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.NullMarked;
import org.springframework.scheduling.annotation.Async;
import org.springframework.stereotype.Service;

/** A bean that Spring wraps in a proxy, as it does one with transactions. */
@NullMarked
@Service
public class Loans {
    /** A book that is out. */
    public record Loan(String member, String title, LocalDate due) {}

    @Async
    @Description("Lends a book for three weeks.")
    public CompletableFuture<Loan> borrow(String member, String title) {
        return CompletableFuture.completedFuture(new Loan(member, title, LocalDate.now(ZoneOffset.UTC).plusWeeks(3)));
    }
}
