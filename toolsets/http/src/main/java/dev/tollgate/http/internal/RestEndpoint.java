package dev.tollgate.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import dev.tollgate.ConfigException;
import dev.tollgate.internal.text.HeaderCredentials;
import dev.tollgate.internal.text.Texts;
import java.net.URI;
import java.net.URISyntaxException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** Where an API is, and what config adds to each request. */
final class RestEndpoint {
    static final Pattern TOKEN = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
    static final Pattern HEADER_VALUE = Pattern.compile("[\\t -~]*");

    private static final Pattern FRAMING = Pattern.compile(
            "(?i)host|content-length|transfer-encoding|connection|upgrade|te|trailer|expect|accept-encoding");
    /** Headers with which a caller could choose another identity, method or target. */
    private static final Pattern STEERING = Pattern.compile(
            "(?i)accept|content-type|(proxy-)?authorization|cookie|forwarded|x-forwarded-.*|x-(http-)?method(-override)?|x-(original|rewrite)-url");

    private static final Pattern SECRET_NAME =
            Pattern.compile("(?i).*(auth|key|token|secret|cookie|passw|credential|session|sig).*");
    private static final Pattern PLAIN_NAME =
            Pattern.compile("(?i)accept.*|content-.*|user-agent|prefer|origin|referer|.*version");
    private static final Pattern PART = Pattern.compile("\\w=\"?([^\\s\",;=][^\\s\",;]{7,})");
    private static final int OPAQUE_LENGTH = 16;

    private final URI base;
    private final Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    private final Map<String, String> query;
    private final Map<String, String> cookies = new HashMap<>();
    private final Set<String> secrets = new LinkedHashSet<>();
    private final boolean encodedSlashes;

    RestEndpoint(RestConfig config) {
        base = parse(config.baseUrl());
        encodedSlashes = Boolean.TRUE.equals(config.allowEncodedSlashes());
        query = new LinkedHashMap<>(requireNonNullElse(config.query(), Map.of()));
        query.forEach(this::findSecret);
        requireNonNullElse(config.headers(), Map.<String, String>of())
                .forEach((name, value) -> addHeader(name, value.strip()));
    }

    private static URI parse(String url) {
        String problem =
                "base_url must be like https://crm.example/api, without a user, a query or a fragment. Credentials go in headers or query.";
        try {
            URI uri = new URI(
                    new URI(url.strip().replaceFirst("/+$", "")).normalize().toASCIIString());
            if (!url.strip().matches("https?://[^@?#/]+(/[^?#]*)?")) {
                throw new ConfigException("base_url", problem);
            }
            return uri;
        } catch (URISyntaxException e) {
            // The cause would quote the URL, with any password in it.
            throw new ConfigException("base_url", problem);
        }
    }

    private void addHeader(String name, String value) {
        if (!TOKEN.matcher(name).matches() || FRAMING.matcher(name).matches()) {
            throw new ConfigException(
                    "headers", "\"" + Texts.visible(name) + "\" is not a header that config can set. Remove it.");
        }
        if (!HEADER_VALUE.matcher(value).matches()) {
            throw new ConfigException(
                    "headers." + name, "The header " + name + " must be one line of printable ASCII.");
        }
        headers.put(name, value);
        if (name.equalsIgnoreCase("Cookie")) {
            for (String cookie : value.split(";", -1)) {
                int equals = cookie.indexOf('=');
                cookies.put(
                        cookie.substring(0, Math.max(equals, 0)).strip(),
                        cookie.substring(equals + 1).strip());
            }
            cookies.forEach((key, text) -> findSecret(text.length() >= 8 ? name : key, text));
        } else {
            findSecret(name, value);
        }
    }

    private void findSecret(String name, String value) {
        String credential = value.substring(value.lastIndexOf(' ') + 1);
        boolean opaque = credential.length() >= OPAQUE_LENGTH
                && !PLAIN_NAME.matcher(name).matches();
        if (!opaque && !SECRET_NAME.matcher(name).matches()) {
            return;
        }
        HeaderCredentials.of(name, value).forEach(this::addSecret);
        // Some schemes have several parts, as in: Token token="...", user="...".
        PART.matcher(value).results().forEach(part -> addSecret(part.group(1)));
        if (value.matches("(?i)basic +([a-z0-9+/]{4})*([a-z0-9+/]{2}==|[a-z0-9+/]{3}=)?")) {
            // Some APIs take their key as the user, with an empty or token password.
            String pair = new String(Base64.getDecoder().decode(credential), UTF_8);
            String user = pair.substring(0, Math.max(0, pair.indexOf(':')));
            String password = pair.substring(pair.indexOf(':') + 1);
            addSecret(password.length() < 4 ? user : password);
        }
    }

    private void addSecret(String secret) {
        if (secret.length() >= 4) {
            secrets.addAll(List.of(secret, secret.replace("/", "\\/"), UrlText.encode(secret)));
        }
    }

    /** Each credential, in the spellings in which an API may echo it. */
    Set<String> secrets() {
        return secrets;
    }

    URI base() {
        return base;
    }

    Map<String, String> headers() {
        return headers;
    }

    boolean allowsEncodedSlashes() {
        return encodedSlashes;
    }

    /** Whether a parameter is not the caller's to give. */
    boolean reserves(String place, String name) {
        return switch (place) {
            case "header" ->
                headers.containsKey(name)
                        || FRAMING.matcher(name).matches()
                        || STEERING.matcher(name).matches();
            case "query" -> name.equals("_method") || query.keySet().stream().anyMatch(name::equalsIgnoreCase);
            case "cookie" -> cookies.containsKey(name);
            default -> false;
        };
    }

    /** An encoded path with these pairs, and those of config that they lack. */
    String target(String path, List<String> pairs) {
        List<String> all = new ArrayList<>(pairs);
        query.forEach((name, value) -> {
            String start = UrlText.encode(name) + "=";
            if (pairs.stream().noneMatch(pair -> pair.startsWith(start))) {
                all.add(start + UrlText.encode(value));
            }
        });
        return path + (all.isEmpty() ? "" : "?" + String.join("&", all));
    }

    /** Whether a URL is the base URL or below it, and so may be given the credential. */
    boolean contains(URI url) {
        String path = requireNonNullElse(url.getRawPath(), "");
        return origin(url).equals(origin(base))
                && (path + "/").startsWith(base.getRawPath() + "/")
                && !UrlText.climbs(path);
    }

    private static String origin(URI url) {
        String origin = (url.getScheme() + "://" + url.getRawAuthority()).toLowerCase(Locale.ROOT);
        return origin.replaceFirst(origin.startsWith("https:") ? ":443$" : ":80$", "");
    }
}
