package dev.tollgate.time;

import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.time.internal.TimeTools;
import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** {@code get_current_time}: the time in any zone, as ISO 8601, Unix time or words. */
public final class TimeToolset implements Toolset {
    private final Toolset tools;

    private TimeToolset(Toolset tools) {
        this.tools = tools;
    }

    public static Builder builder() {
        return new Builder();
    }

    @Override
    public List<Tool> tools(ToolsetContext context) {
        return tools.tools(context);
    }

    @Override
    public String instructions(Predicate<String> visible) {
        return tools.instructions(visible);
    }

    /** Collects the settings. Not thread-safe. */
    public static final class Builder {
        private Clock clock = Clock.system(ZoneId.systemDefault());
        private @Nullable ZoneId timezone;

        private Builder() {}

        /** The zone of calls that name none. Default: the clock's. */
        public Builder timezone(ZoneId timezone) {
            this.timezone = timezone;
            return this;
        }

        /** Default: the system's. */
        public Builder clock(Clock clock) {
            this.clock = clock;
            return this;
        }

        public TimeToolset build() {
            return new TimeToolset(new TimeTools(timezone == null ? clock : clock.withZone(timezone)));
        }
    }
}
