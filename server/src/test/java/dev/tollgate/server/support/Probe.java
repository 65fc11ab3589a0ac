package dev.tollgate.server.support;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.Interceptor;
import dev.tollgate.InterceptorType;
import dev.tollgate.LogLevel;
import dev.tollgate.Tool;
import dev.tollgate.ToolContext;
import dev.tollgate.Toolset;
import dev.tollgate.ToolsetContext;
import dev.tollgate.ToolsetType;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** Small tools for tests of the server, which reach config through the same door as any plug-in. */
public final class Probe implements Toolset {
    public final Semaphore started = new Semaphore(0);
    public final Semaphore stopped = new Semaphore(0);
    public final CountDownLatch release = new CountDownLatch(1);
    public final AtomicInteger payments = new AtomicInteger();
    private final String word;

    public Probe(String word) {
        this.word = word;
    }

    @Override
    public List<Tool> tools(ToolsetContext unused) {
        return List.of(
                Tool.builder("echo")
                        .optionalArgument("text", "string", "")
                        .readOnly(true)
                        .build((arguments, context) -> arguments.getOrDefault("text", word)),
                Tool.builder("pay")
                        .argument("amount", "number", "How much.")
                        .optionalArgument("memo", "string", "")
                        .outputSchema(Map.of("type", "object", "required", List.of("paid")))
                        .build((arguments, context) -> {
                            payments.incrementAndGet();
                            return Map.of("paid", arguments.get("amount"));
                        }),
                Tool.builder("who")
                        .readOnly(true)
                        .build((arguments, context) -> context.principal().name() + " " + context.run()),
                Tool.builder("nest")
                        .readOnly(true)
                        .build((arguments, context) ->
                                context.callTool("echo", Map.of()).text()),
                Tool.builder("chatty").readOnly(true).build((arguments, context) -> {
                    context.progress(1, 2, "half");
                    context.log(LogLevel.INFO, "quiet");
                    context.log(LogLevel.WARNING, "loud");
                    return "done";
                }),
                Tool.builder("noisy").readOnly(true).build((arguments, context) -> {
                    System.out.println("printed by a service: " + word);
                    return "read " + System.in.read();
                }),
                Tool.builder("hold")
                        .optionalArgument("until", "string", "A file to wait for.")
                        .readOnly(true)
                        .build(this::hold));
    }

    private Object hold(Map<String, Object> arguments, ToolContext context) throws InterruptedException {
        context.onCancel(stopped::release);
        context.progress(0, 0, "holding");
        started.release();
        while (!release.await(10, TimeUnit.MILLISECONDS)) {
            if (arguments.get("until") instanceof String file && Files.exists(Path.of(file))) {
                break;
            }
        }
        return "released";
    }

    public record Config(@Nullable String word) {}

    public static final class Type implements ToolsetType<Config> {
        @Override
        public String name() {
            return "probe";
        }

        @Override
        public Class<Config> configType() {
            return Config.class;
        }

        @Override
        public Toolset create(Config config, Path directory) {
            return new Probe(requireNonNullElse(config.word(), "hello"));
        }
    }

    public static final class StampType implements InterceptorType<Config> {
        @Override
        public String name() {
            return "stamp";
        }

        @Override
        public Class<Config> configType() {
            return Config.class;
        }

        @Override
        public Interceptor create(Config config) {
            return (call, next) -> next.proceed(call).withNote(config.word());
        }
    }
}
