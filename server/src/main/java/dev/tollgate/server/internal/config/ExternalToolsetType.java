package dev.tollgate.server.internal.config;

import dev.tollgate.Description;
import dev.tollgate.Tool;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetType;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Tools that are declared by schema only. A person gives each result, as they would an approval. */
public final class ExternalToolsetType implements ToolsetType<ExternalToolsetType.Config> {
    /** One declared tool. */
    public record Declaration(
            String description,

            @Description("The JSON Schema of the arguments. Default: none.") @Nullable
            Map<String, Object> inputSchema,

            @Description("The JSON Schema that a result must satisfy.") @Nullable
            Map<String, Object> outputSchema,

            @Description("Declares that the request changes nothing.") @Nullable
            Boolean readOnly) {
        Tool toTool(String name) {
            Tool.Builder tool = Tool.builder(name).description(description).readOnly(Boolean.TRUE.equals(readOnly));
            ConfigBounds.ifSet(inputSchema, tool::inputSchema);
            ConfigBounds.ifSet(outputSchema, tool::outputSchema);
            return tool.buildExternal();
        }
    }

    /** The keys of the toolset. */
    public record Config(@Description("The tools, by name.") Map<String, Declaration> tools) {}

    @Override
    public String name() {
        return "external";
    }

    @Override
    public Class<Config> configType() {
        return Config.class;
    }

    @Override
    public Toolset create(Config config, Path directory) {
        return context -> config.tools().entrySet().stream()
                .map(named -> named.getValue().toTool(named.getKey()))
                .toList();
    }
}
