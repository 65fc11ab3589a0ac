package dev.tollgate;

/** What a rule says of a call. A later constant beats an earlier one. */
public enum Effect {
    ALLOW,
    /** A person must agree: the client's user where the client can ask, or else an operator. */
    APPROVAL,
    /** An operator must agree; the client is not asked. */
    OPERATOR_APPROVAL,
    DENY
}
