package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ByteSize;
import dev.tollgate.Content;
import dev.tollgate.ErrorCode;
import dev.tollgate.ToolException;
import dev.tollgate.ToolResult;
import dev.tollgate.internal.json.Json;
import dev.tollgate.internal.text.Encoding;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Base64;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import org.apache.hc.core5.http.HttpEntity;
import org.jspecify.annotations.Nullable;

/** Reads a response, up to a limit, as a tool's result. */
final class RestAnswer {
    private static final Pattern CHARSET = Pattern.compile("(?i);\\s*charset\\s*=\\s*[\"']?([\\w.:-]+)");
    private static final Pattern MEDIA = Pattern.compile("image/(png|jpeg|gif|webp)|audio/[\\w.+-]+");
    private static final Pattern BINARY =
            Pattern.compile("(?!.*\\+xml)(image|audio|video|font)/.*|application/(pdf|zip|gzip)");
    /** Those needed to page, wait and update. Others can hold a session. */
    private static final Pattern SHOWN = Pattern.compile(
            "content-(type|range|disposition)|location|link|etag|last-modified|retry-after|allow|(x-)?rate-?limit.*|x-(total.*|next-.*|page|per-page|pagination.*)");

    private static final int MAX_ERROR_BODY = 8000;

    private final int status;
    private final int limit;
    private final Set<String> secrets;
    private final Map<String, String> headers = new TreeMap<>();
    private final List<String> notes = new ArrayList<>();
    private final byte[] bytes;
    private final boolean cut;

    RestAnswer(ClassicHttpResponse response, int limit, Set<String> secrets) throws IOException {
        this.status = response.getCode();
        this.limit = limit;
        this.secrets = secrets;
        for (Header header : response.getHeaders()) {
            String name = header.getName().toLowerCase(Locale.ROOT);
            if (SHOWN.matcher(name).matches()) {
                headers.merge(name, requireNonNullElse(header.getValue(), ""), (first, next) -> first + ", " + next);
            }
        }
        HttpEntity entity = response.getEntity();
        // Not closed, as that would read on to the end. The caller drops the connection.
        InputStream body = entity == null ? InputStream.nullInputStream() : decompressed(entity);
        bytes = body.readNBytes(limit);
        cut = body.read() >= 0;
    }

    private static InputStream decompressed(HttpEntity entity) throws IOException {
        InputStream wire = new BufferedInputStream(entity.getContent());
        wire.mark(1);
        if (wire.read() < 0) {
            return InputStream.nullInputStream();
        }
        wire.reset();
        String coding =
                requireNonNullElse(entity.getContentEncoding(), "").strip().toLowerCase(Locale.ROOT);
        return switch (coding) {
            case "", "identity" -> wire;
            case "gzip", "x-gzip" -> new GZIPInputStream(wire);
            case "deflate" -> new InflaterInputStream(wire);
            default -> throw new IOException("it is compressed as " + coding + ", which was not asked for");
        };
    }

    ToolResult result(String method) {
        String mediaType = headers.getOrDefault("content-type", "")
                .replaceFirst("[;,].*", "")
                .strip()
                .toLowerCase(Locale.ROOT);
        String text = BINARY.matcher(mediaType).matches() && bytes.length > 0 ? null : text();
        boolean done = status / 100 == 2 || status == 304 || (status == 303 && !RestRequest.isReadOnly(method));
        if (!done) {
            return error(method, text, mediaType);
        }
        Map<String, @Nullable Object> answer = new LinkedHashMap<>(Json.object("status", status, "headers", headers));
        List<Content> blocks = new ArrayList<>();
        if (cut) {
            answer.put("truncated", true);
            notes.add("The response is over the limit of " + new ByteSize(limit)
                    + (text == null ? ", so its data is left out." : ", so body is only its start, as text.")
                    + (RestRequest.isReadOnly(method) ? " Ask for less at a time." : " The request itself succeeded."));
        }
        if (text != null) {
            answer.put("body", value(text, mediaType));
        } else if (secrets.stream().anyMatch(new String(bytes, ISO_8859_1)::contains)) {
            throw new ToolException(
                    ErrorCode.RESULT_WITHHELD,
                    "The API answered " + status + ", but its binary data holds a credential, and is withheld.");
        } else if (!cut && MEDIA.matcher(mediaType).matches()) {
            blocks.add(new Content.Media(mediaType, Base64.getEncoder().encodeToString(bytes)));
        } else if (!cut) {
            answer.put("body_base64", Base64.getEncoder().encodeToString(bytes));
        }
        ToolResult result = ToolResult.from(answer);
        blocks.addAll(0, result.content());
        return result.withContent(blocks).withNotes(notes);
    }

    private ToolResult error(String method, @Nullable String text, String mediaType) {
        StringBuilder message = new StringBuilder("The API answered with status " + status + ".");
        if (status / 100 == 3) {
            message.append(
                    " The redirect was not followed: it leaves base_url, goes on too long, or would change the method.");
        }
        // Many servers answer a finished write with 302, and a proxy's error says nothing of what is behind it.
        if (!RestRequest.isReadOnly(method) && (status == 302 || status >= 500)) {
            message.append(RestRequest.IN_DOUBT);
        }
        for (String name : List.of("Location", "Retry-After")) {
            String value = headers.get(name.toLowerCase(Locale.ROOT));
            if (value != null) {
                message.append('\n').append(name).append(": ").append(value);
            }
        }
        // JSON is written anew, so that no escape hides a credential from the mask.
        String body = text == null ? "(binary data)" : ParameterStyle.text(value(text, mediaType));
        if (cut || body.length() > MAX_ERROR_BODY) {
            body = withoutHalfSecret(body.substring(0, Math.min(body.length(), MAX_ERROR_BODY)))
                    + "\n(The body is cut here.)";
        }
        ErrorCode code = status == 429
                ? ErrorCode.BUSY
                : status >= 502 && status <= 504 ? ErrorCode.UNAVAILABLE : ErrorCode.TOOL_FAILED;
        return ToolResult.error(code, (message + "\n" + body).strip());
    }

    /** Null for data that is not text. */
    private @Nullable String text() {
        if (bytes.length == 0) {
            return "";
        }
        Matcher label = CHARSET.matcher(headers.getOrDefault("content-type", ""));
        Optional<Encoding> named =
                Encoding.marked(bytes).or(() -> label.find() ? Encoding.labelled(label.group(1)) : Optional.empty());
        Encoding encoding = named.or(() -> Encoding.detect(bytes, null)).orElse(null);
        if (encoding == null) {
            return null;
        }
        String text = encoding.decode(bytes);
        boolean lossy = text.indexOf(0xFFFD) >= 0 && text.indexOf(0xFFFD) < text.length() - (cut ? 1 : 0);
        boolean textual =
                BodyFormat.kindOf(headers.getOrDefault("content-type", "text/plain")) != BodyFormat.Kind.BYTES;
        if (named.isEmpty() && !textual && (lossy || encoding.guessed())) {
            return null;
        }
        if (encoding.guessed()) {
            notes.add("The response names no usable charset, and was read as " + encoding.charset() + ".");
        } else if (lossy) {
            notes.add("The response has U+FFFD where its bytes may not be valid " + encoding.charset() + ".");
        }
        return cut ? withoutHalfSecret(text.endsWith("\uFFFD") ? text.substring(0, text.length() - 1) : text) : text;
    }

    private @Nullable Object value(String text, String mediaType) {
        if (text.isEmpty()) {
            return null;
        }
        if (!cut && BodyFormat.kindOf(mediaType) == BodyFormat.Kind.JSON) {
            try {
                // Within a list, as the answer nests it one level deeper too.
                Json.freeze(Collections.singletonList(Collections.singletonList(Json.parse(text))));
                return Json.parse(text);
            } catch (IllegalArgumentException e) {
                notes.add("The response claims to be JSON but cannot be read as such, so body is its text.");
            }
        }
        return text;
    }

    /** The gate masks only whole secrets, so a cut text must not end in the start of one. */
    private String withoutHalfSecret(String text) {
        int end = text.length();
        for (String secret : secrets) {
            for (int length = Math.min(secret.length(), text.length()); length > 0; length--) {
                if (text.regionMatches(text.length() - length, secret, 0, length)) {
                    end = Math.min(end, text.length() - length);
                    break;
                }
            }
        }
        return text.substring(0, end > 0 && Character.isHighSurrogate(text.charAt(end - 1)) ? end - 1 : end);
    }
}
