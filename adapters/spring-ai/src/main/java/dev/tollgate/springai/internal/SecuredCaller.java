package dev.tollgate.springai.internal;

import dev.tollgate.Principal;
import java.util.function.Supplier;
import org.springframework.util.ClassUtils;

/** Who is calling, in a form that can cross threads and that loads without Spring Security. */
public class SecuredCaller {
    private static final boolean SECURITY_IS_PRESENT = ClassUtils.isPresent(
            "org.springframework.security.core.context.SecurityContextHolder", SecuredCaller.class.getClassLoader());

    SecuredCaller() {}

    public static SecuredCaller onThisThread() {
        return SECURITY_IS_PRESENT ? SpringSecurityCaller.fromHolder() : new SecuredCaller();
    }

    public static SecuredCaller nobody() {
        return SECURITY_IS_PRESENT ? SpringSecurityCaller.of(null) : new SecuredCaller();
    }

    public Principal principal() {
        return Principal.LOCAL;
    }

    /** Does the work with this caller in the thread's security context, as method security needs. */
    public <T> T perform(Supplier<T> work) {
        return work.get();
    }
}
