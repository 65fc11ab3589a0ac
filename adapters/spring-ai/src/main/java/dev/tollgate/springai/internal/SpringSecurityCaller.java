package dev.tollgate.springai.internal;

import dev.tollgate.Principal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.oauth2.core.ClaimAccessor;
import org.springframework.security.oauth2.core.OAuth2AuthenticatedPrincipal;
import org.springframework.util.ClassUtils;

/** A caller as Spring Security knows it. */
public final class SpringSecurityCaller extends SecuredCaller {
    /** Keeps a user who signs up as "local", or under an API key's name, out of that principal's runs and approvals. */
    private static final String PREFIX = "user:";

    private static final boolean OAUTH_IS_PRESENT = ClassUtils.isPresent(
            "org.springframework.security.oauth2.core.ClaimAccessor", SpringSecurityCaller.class.getClassLoader());

    private final @Nullable Authentication authentication;

    private SpringSecurityCaller(@Nullable Authentication authentication) {
        this.authentication = authentication;
    }

    public static SecuredCaller of(@Nullable Authentication authentication) {
        return new SpringSecurityCaller(authentication);
    }

    static SecuredCaller fromHolder() {
        return of(SecurityContextHolder.getContext().getAuthentication());
    }

    @Override
    public Principal principal() {
        if (authentication == null
                || !authentication.isAuthenticated()
                || authentication instanceof AnonymousAuthenticationToken) {
            return Principal.named("anonymous");
        }
        Set<String> roles = authentication.getAuthorities().stream()
                .map(GrantedAuthority::getAuthority)
                .filter(Objects::nonNull)
                .map(authority -> authority.replaceFirst("^(ROLE|SCOPE)_", ""))
                .collect(Collectors.toSet());
        Map<String, Object> claims = new LinkedHashMap<>(claims(authentication.getPrincipal()));
        claims.putIfAbsent("sub", authentication.getName());
        return new Principal(PREFIX + authentication.getName(), roles, claims);
    }

    @Override
    public <T> T perform(Supplier<T> work) {
        SecurityContext before = SecurityContextHolder.getContext();
        SecurityContext context = SecurityContextHolder.createEmptyContext();
        context.setAuthentication(authentication);
        SecurityContextHolder.setContext(context);
        try {
            return work.get();
        } finally {
            SecurityContextHolder.setContext(before);
        }
    }

    private static Map<String, Object> claims(@Nullable Object user) {
        if (OAUTH_IS_PRESENT && user instanceof ClaimAccessor token) {
            return token.getClaims();
        }
        return OAUTH_IS_PRESENT && user instanceof OAuth2AuthenticatedPrincipal known
                ? known.getAttributes()
                : Map.of();
    }
}
