package dev.tollgate.web.internal;

import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;

/** {@code type: web_search}. */
public final class WebSearchType implements ToolsetType<WebSearchConfig> {
    @Override
    public String name() {
        return "web_search";
    }

    @Override
    public Class<WebSearchConfig> configType() {
        return WebSearchConfig.class;
    }

    @Override
    public Toolset create(WebSearchConfig config, Path directory) {
        return new WebSearchTools(config);
    }
}
