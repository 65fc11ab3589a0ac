package dev.tollgate;

import dev.tollgate.internal.thread.Lazy;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A call of a tool that was built from parts. A handler replaces the run, and the builder's function the tables.
 *
 * @param rest gives whatever those do not
 */
record DeclaredCall(
        Map<String, Object> arguments,
        Tool.@Nullable Handler handler,
        @Nullable Lazy<List<String>> declaredTables,
        PreparedCall rest)
        implements PreparedCall {
    @Override
    public @Nullable Object run(ToolContext context) throws Exception {
        return handler == null ? rest.run(context) : handler.handle(arguments, context);
    }

    @Override
    public List<String> tables() {
        return declaredTables == null ? rest.tables() : declaredTables.get();
    }

    @Override
    public List<String> sources() {
        return Stream.concat(tables().stream(), rest.sources().stream())
                .distinct()
                .toList();
    }

    @Override
    public boolean writes() {
        return rest.writes();
    }

    @Override
    public Optional<WritePreview> preview() {
        return rest.preview();
    }
}
