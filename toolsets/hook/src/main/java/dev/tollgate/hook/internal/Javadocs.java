package dev.tollgate.hook.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.javaparser.JavaParser;
import com.github.javaparser.ParserConfiguration;
import com.github.javaparser.ast.CompilationUnit;
import com.github.javaparser.ast.body.MethodDeclaration;
import com.github.javaparser.ast.body.Parameter;
import com.github.javaparser.ast.body.TypeDeclaration;
import dev.tollgate.ConfigException;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.TextFiles;
import dev.tollgate.internal.text.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.slf4j.LoggerFactory;

/** Finds a method's Javadoc: in sources, or where therapi-runtime-javadoc left it at compile time. Not thread-safe. */
final class Javadocs {
    private static final int MAX_SOURCE_BYTES = 8 << 20;

    private final List<Path> sources;
    private final Map<String, Optional<CompilationUnit>> parsed = new HashMap<>();

    Javadocs(List<Path> sources) {
        this.sources = sources;
        sources.stream().filter(source -> !Files.exists(source)).findFirst().ifPresent(missing -> {
            throw new ConfigException("sources", missing + " does not exist.");
        });
    }

    Optional<MethodComment> of(Method method) {
        return (sources.isEmpty() ? Optional.<MethodComment>empty() : fromSource(method)).or(() -> fromTherapi(method));
    }

    private static Optional<MethodComment> fromTherapi(Method method) {
        Class<?> owner = method.getDeclaringClass();
        try (InputStream in = owner.getResourceAsStream("/" + owner.getName().replace('.', '/') + "__Javadoc.json")) {
            List<Object> methods = in == null
                    ? List.of()
                    : Json.asList(Json.parseObject(new String(in.readNBytes(MAX_SOURCE_BYTES), UTF_8))
                            .get("methods"));
            return methods.stream()
                    .map(Json::asObject)
                    .filter(entry -> method.getName().equals(entry.get("name"))
                            && Signatures.matches(
                                    method,
                                    Json.asList(entry.get("paramTypes")).stream()
                                            .map(String::valueOf)
                                            .collect(Collectors.joining(",", "(", ")"))))
                    .map(entry -> MethodComment.parse(Json.string(entry, "doc"), List.of()))
                    .findFirst();
        } catch (IOException | IllegalArgumentException e) {
            LoggerFactory.getLogger(Javadocs.class)
                    .warn("The Javadoc of {} cannot be read: {}", owner.getName(), Texts.reason(e));
            return Optional.empty();
        }
    }

    private Optional<MethodComment> fromSource(Method method) {
        Class<?> owner = method.getDeclaringClass();
        return parsed.computeIfAbsent(owner.getNestHost().getName().replace('.', '/') + ".java", this::parse).stream()
                .flatMap(unit -> unit
                        .findAll(
                                MethodDeclaration.class,
                                declared -> declared.getNameAsString().equals(method.getName()))
                        .stream())
                .filter(declared -> declared.getParentNode().orElse(null) instanceof TypeDeclaration<?> type
                        && type.getNameAsString().equals(owner.getSimpleName()))
                .filter(declared -> hasParametersOf(declared, method))
                .map(declared -> MethodComment.parse(
                        declared.getJavadocComment()
                                .map(comment -> comment.getContent())
                                .orElse(""),
                        declared.getParameters().stream()
                                .map(Parameter::getNameAsString)
                                .toList()))
                .findFirst();
    }

    private static boolean hasParametersOf(MethodDeclaration declared, Method method) {
        return declared.getParameters().size() == method.getParameterCount()
                && IntStream.range(0, method.getParameterCount()).allMatch(i -> {
                    Parameter parameter = declared.getParameter(i);
                    return simple(parameter.getType().asString() + (parameter.isVarArgs() ? "[]" : ""))
                            .equals(simple(method.getGenericParameterTypes()[i].getTypeName()));
                });
    }

    private static String simple(String type) {
        return type.replaceAll("<.*>", "").replaceAll(".*[.$]", "");
    }

    private Optional<CompilationUnit> parse(String file) {
        for (Path source : sources) {
            try (FileSystem jar = Files.isDirectory(source) ? null : FileSystems.newFileSystem(source)) {
                Path path = jar == null ? source.resolve(file) : jar.getPath(file);
                if (Files.isRegularFile(path)) {
                    return new JavaParser(new ParserConfiguration()
                                    .setLanguageLevel(ParserConfiguration.LanguageLevel.BLEEDING_EDGE))
                            .parse(TextFiles.read(path, MAX_SOURCE_BYTES))
                            .getResult();
                }
            } catch (IOException | java.nio.file.ProviderNotFoundException e) {
                LoggerFactory.getLogger(Javadocs.class)
                        .warn("{} in {} cannot be read: {}", file, source, Texts.reason(e));
            }
        }
        return Optional.empty();
    }
}
