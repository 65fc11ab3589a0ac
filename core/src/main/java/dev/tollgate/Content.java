package dev.tollgate;

/** One block of a result. */
public sealed interface Content {
    record Text(String text) implements Content {}

    /** An image or a sound, as its media type says. */
    record Media(String mimeType, String base64) implements Content {}

    /** A document, with the address that it came from. */
    record Resource(String uri, String mimeType, String text) implements Content {}
}
