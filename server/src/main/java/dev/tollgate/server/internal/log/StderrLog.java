package dev.tollgate.server.internal.log;

import dev.tollgate.internal.json.Json;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.ILoggerFactory;
import org.slf4j.IMarkerFactory;
import org.slf4j.Logger;
import org.slf4j.Marker;
import org.slf4j.event.Level;
import org.slf4j.helpers.BasicMarkerFactory;
import org.slf4j.helpers.LegacyAbstractLogger;
import org.slf4j.helpers.MessageFormatter;
import org.slf4j.helpers.NOPMDCAdapter;
import org.slf4j.spi.MDCAdapter;
import org.slf4j.spi.SLF4JServiceProvider;

/**
 * The command line's log: text or JSON lines on standard error. It is chosen by a system property and is no service,
 * so an application that embeds Tollgate keeps its own logging.
 */
public final class StderrLog implements SLF4JServiceProvider, ILoggerFactory {
    public static final String VERBOSE = "tollgate.verbose";
    public static final String JSON = "tollgate.log.json";

    private final Map<String, Logger> loggers = new ConcurrentHashMap<>();

    /** Call this before anything logs. */
    public static void install() {
        System.setProperty("slf4j.provider", "dev.tollgate.server.internal.log.StderrLog");
        System.setProperty("slf4j.internal.verbosity", "WARN");
    }

    @Override
    public Logger getLogger(String name) {
        return loggers.computeIfAbsent(name, Named::new);
    }

    @Override
    public ILoggerFactory getLoggerFactory() {
        return this;
    }

    @Override
    public IMarkerFactory getMarkerFactory() {
        return new BasicMarkerFactory();
    }

    @Override
    public MDCAdapter getMDCAdapter() {
        return new NOPMDCAdapter();
    }

    @Override
    public String getRequestedApiVersion() {
        return "2.0.99";
    }

    @Override
    public void initialize() {}

    private static final class Named extends LegacyAbstractLogger {
        private static final long serialVersionUID = 1;

        private final boolean own;

        Named(String name) {
            this.name = name;
            this.own = name.startsWith("dev.tollgate");
        }

        @Override
        public boolean isTraceEnabled() {
            return false;
        }

        @Override
        public boolean isDebugEnabled() {
            return own && Boolean.getBoolean(VERBOSE);
        }

        @Override
        public boolean isInfoEnabled() {
            return own;
        }

        /** The SDK warns of what any client can send, such as a stray response. */
        @Override
        public boolean isWarnEnabled() {
            return !name.startsWith("io.modelcontextprotocol") || Boolean.getBoolean(VERBOSE);
        }

        /** Two servers that start together race to delete one stale file, and SQLite's loser says so. A real failure is thrown. */
        @Override
        public boolean isErrorEnabled() {
            return !name.equals("org.sqlite.SQLiteJDBCLoader") || Boolean.getBoolean(VERBOSE);
        }

        @Override
        protected @Nullable String getFullyQualifiedCallerName() {
            return null;
        }

        @Override
        protected void handleNormalizedLoggingCall(
                Level level, Marker marker, String pattern, Object[] arguments, @Nullable Throwable failure) {
            String message = String.valueOf(MessageFormatter.basicArrayFormat(pattern, arguments));
            StringWriter trace = new StringWriter();
            if (failure != null) {
                failure.printStackTrace(new PrintWriter(trace));
            }
            String time = Instant.now().truncatedTo(ChronoUnit.MILLIS).toString();
            System.err.println(
                    Boolean.getBoolean(JSON)
                            ? Json.write(Json.object(
                                    "time",
                                    time,
                                    "level",
                                    level.name().toLowerCase(Locale.ROOT),
                                    "logger",
                                    name,
                                    "message",
                                    message,
                                    "exception",
                                    failure == null ? null : trace.toString()))
                            : (time + " " + level + " " + message.replace("\n", "\n    ") + "\n" + trace)
                                    .stripTrailing());
        }
    }
}
