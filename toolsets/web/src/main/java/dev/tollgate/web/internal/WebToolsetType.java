package dev.tollgate.web.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.net.InetAddress;
import java.nio.file.Path;

/** {@code type: web}. */
public final class WebToolsetType implements ToolsetType<WebConfig> {
    @Override
    public String name() {
        return "web";
    }

    @Override
    public Class<WebConfig> configType() {
        return WebConfig.class;
    }

    @Override
    public Toolset create(WebConfig config, Path directory) {
        return new WebTools(config, InetAddress::getAllByName);
    }
}
