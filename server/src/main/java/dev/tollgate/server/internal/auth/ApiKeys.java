package dev.tollgate.server.internal.auth;

import dev.tollgate.ConfigException;
import dev.tollgate.Principal;
import dev.tollgate.internal.text.Ids;
import dev.tollgate.internal.text.Texts;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/** Named bearer keys, of which only hashes are kept. A key is random enough that a fast hash protects it. */
public final class ApiKeys {
    private static final String SCHEME = "sha256:";
    private static final Pattern HASH = Pattern.compile(SCHEME + "[0-9a-f]{64}");

    private final Map<String, Principal> byHash = new HashMap<>();

    public static String generate() {
        return "tg_" + Ids.secret();
    }

    /** No key can pass for the local principal, the shared token or a token's subject. */
    public static String checkedName(String name) {
        if (!name.matches("[\\w.@-]{1,64}") || Set.of("local", "token").contains(name)) {
            throw new ConfigException(
                    "A key's name has 1 to 64 letters, digits or ._@- and is neither \"local\" nor \"token\".");
        }
        return name;
    }

    public static String hash(String key) {
        return SCHEME + Texts.sha256(key);
    }

    public void add(String hash, Principal principal) {
        if (!HASH.matcher(hash).matches()) {
            throw new ConfigException(
                    "hash", "This is not a key's hash. Make a key and its hash with: tollgate keys create NAME");
        }
        Principal other = byHash.put(hash, principal);
        if (other != null) {
            throw new ConfigException("hash", "\"" + other.name() + "\" has the same key. Give each its own.");
        }
    }

    /** Looks up by hash, so the time that it takes says nothing about any key. */
    public Optional<Principal> find(String key) {
        return Optional.ofNullable(byHash.get(hash(key)));
    }

    public boolean isEmpty() {
        return byHash.isEmpty();
    }

    public boolean overlaps(ApiKeys other) {
        return !Collections.disjoint(byHash.keySet(), other.byHash.keySet());
    }
}
