package dev.tollgate.time.internal;

import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.ToolException;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;
import java.time.Clock;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/** {@code type: time}. */
public final class TimeToolsetType implements ToolsetType<TimeToolsetType.Keys> {
    /** The keys of a {@code time} toolset. */
    public record Keys(
            @Description("The zone of calls that name none, such as Europe/Paris. Default: the system's.") @Nullable
            String timezone) {}

    @Override
    public String name() {
        return "time";
    }

    @Override
    public Class<Keys> configType() {
        return Keys.class;
    }

    @Override
    public Toolset create(Keys config, Path directory) {
        String zone = config.timezone();
        try {
            return new TimeTools(Clock.system(zone == null ? ZoneId.systemDefault() : Zones.find(zone)));
        } catch (ToolException e) {
            throw new ConfigException("timezone", e.getMessage(), e);
        }
    }
}
