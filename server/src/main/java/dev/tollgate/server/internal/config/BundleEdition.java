package dev.tollgate.server.internal.config;

/** Which edition of the self-contained bundle this is, as its launcher says. */
public final class BundleEdition {
    private BundleEdition() {}

    /** True in tollgate-sql, which leaves GraalPy out. */
    public static boolean lacksPython() {
        return "sql".equals(System.getProperty("tollgate.edition"));
    }
}
