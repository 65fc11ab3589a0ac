package dev.tollgate.internal.call;

import dev.tollgate.ErrorCode;
import dev.tollgate.StoreException;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import java.util.List;
import org.slf4j.LoggerFactory;

/** Joins stages, and turns whatever one throws into a result, so that every stage fails closed. */
public final class Stages {
    private Stages() {}

    public static Stage.Next chain(List<Stage> stages, Stage.Next end) {
        Stage.Next chain = end;
        for (int i = stages.size() - 1; i >= 0; i--) {
            Stage stage = stages.get(i);
            Stage.Next next = chain;
            chain = exchange -> apply(stage, exchange, next);
        }
        return chain;
    }

    private static ToolResult apply(Stage stage, Exchange exchange, Stage.Next next) {
        try {
            return stage.apply(exchange, next);
        } catch (ToolException e) {
            return ToolResult.error(e.code(), e.getMessage());
        } catch (StoreException e) {
            return storeFailure(exchange, e);
        } catch (InterruptedException e) {
            exchange.cancelByInterrupt();
            return cancelled();
        } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
            LoggerFactory.getLogger(Stages.class).error("The gate failed on {}", exchange.call(), e);
            return ToolResult.error(
                    ErrorCode.INTERNAL,
                    "The gate failed, " + (exchange.toolRun().isPresent() ? "after" : "before")
                            + " the tool ran. Tell the user; the server's log has the cause under call "
                            + exchange.call().id() + ".");
        }
    }

    public static ToolResult cancelled() {
        return ToolResult.error(ErrorCode.CANCELLED, "The call was cancelled.");
    }

    private static ToolResult storeFailure(Exchange exchange, StoreException failure) {
        LoggerFactory.getLogger(Stages.class).error("{} Refusing {}", failure.getMessage(), exchange.call());
        if (exchange.toolRun().isPresent() && !exchange.tool().isReadOnly()) {
            return ToolResult.error(
                    ErrorCode.RESULT_WITHHELD,
                    exchange.call().tool()
                            + " ran, but the gate could not record its result, so the result is withheld."
                            + " Do not repeat the call; tell the user.");
        }
        return ToolResult.error(
                ErrorCode.STORE_UNAVAILABLE,
                failure.isPermanent()
                        ? failure.getMessage() + " Tell the user."
                        : "The gate cannot write its records, so it refuses calls. Try again later, or tell the user.");
    }
}
