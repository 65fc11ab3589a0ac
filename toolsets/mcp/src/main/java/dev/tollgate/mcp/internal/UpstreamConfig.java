package dev.tollgate.mcp.internal;

import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.ConfigException;
import dev.tollgate.Description;
import dev.tollgate.Secrets;
import dev.tollgate.internal.text.Glob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of an {@code mcp} toolset. */
public record UpstreamConfig(
        @Description("The program of a server that speaks over stdio, such as npx. No shell reads it.") @Nullable
        String command,

        @Description("Its arguments.") @Nullable List<String> args,

        @Description("Its variables, beside PATH, HOME and a few others.") @Nullable
        Map<String, String> env,

        @Description("Its working folder. Default: that of the config file.") @Nullable
        Path cwd,

        @Description("The address of a server that speaks streamable HTTP.") @Nullable
        String url,

        @Description("Sent with each request to it, such as Authorization.") @Nullable
        Map<String, String> headers,

        @Description("The only tools that are listed and called, by the server's names or globs. [\"*\"] allows all.")
        List<String> allowedTools,

        @Description("Believes what the server says of its tools: read-only, idempotent. Default: false.") @Nullable
        Boolean trustAnnotations,

        @Description("How long a first start waits for the server's tools, which may still come later. Default: 10s.")
        @Nullable
        Duration startTimeout,

        @Description("The largest message from the server. Default: 16MiB.") @Nullable
        ByteSize maxMessage) {

    public UpstreamConfig {
        if ((command == null) == (url == null)) {
            throw new ConfigException(
                    "Give either \"command\", for a server over stdio, or \"url\", for one over HTTP.");
        }
        if (command != null ? headers != null : args != null || env != null || cwd != null) {
            throw new ConfigException(
                    command != null
                            ? "\"headers\" go with \"url\"; a command takes \"env\"."
                            : "\"args\", \"env\" and \"cwd\" go with \"command\".");
        }
        if (allowedTools.isEmpty()) {
            throw new ConfigException(
                    "allowed_tools", "allowed_tools is empty. List the tools, or write [\"*\"] for all.");
        }
        if (maxMessage != null && (maxMessage.bytes() < 1024 || maxMessage.bytes() > 1 << 29)) {
            throw new ConfigException(
                    "max_message", "max_message is " + maxMessage + ", and must be from 1KiB to 512MiB.");
        }
        requireNonNullElse(env, Map.<String, String>of()).forEach((name, value) -> {
            if (name.isEmpty() || name.contains("=") || (name + value).contains("\0")) {
                throw new ConfigException(
                        "env." + name, "A variable's name cannot be empty or hold =, and no part can hold NUL.");
            }
        });
        if (url != null) {
            HttpUpstream.check(url, requireNonNullElse(headers, Map.of()));
        }
    }

    boolean allows(String tool) {
        return allowedTools.stream().anyMatch(glob -> Glob.matcher(glob).test(tool));
    }

    ByteSize messageLimit() {
        return requireNonNullElse(maxMessage, ByteSize.mebibytes(16));
    }

    /** Whatever is handed to the server under a name that says so is a secret, however config came by it. */
    void hideIn(Secrets secrets) {
        requireNonNullElse(headers, Map.<String, String>of()).forEach(secrets::addHeader);
        requireNonNullElse(env, Map.<String, String>of()).forEach((name, value) -> {
            if (name.matches("(?i).*(PASSWORD|PASSWD|_PASS|_PWD|SECRET|TOKEN|_KEY|APIKEY|CREDENTIALS?|_PAT)")) {
                secrets.addNamed(name, value);
            }
        });
    }

    /** The generated form would show the secrets. */
    @Override
    public String toString() {
        return "UpstreamConfig";
    }
}
