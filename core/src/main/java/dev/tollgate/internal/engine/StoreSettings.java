package dev.tollgate.internal.engine;

import dev.tollgate.internal.home.Home;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Where state is kept, and whether and with which key receipts are signed. */
public record StoreSettings(
        Home home,
        @Nullable String postgresUrl,
        boolean inMemory,
        boolean receipts,
        @Nullable Path receiptKey) {}
