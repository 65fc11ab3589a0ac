package dev.tollgate.http.internal;

/** The bytes of a request's body. */
final class RestPayload {
    private final String contentType;
    private final byte[] bytes;

    RestPayload(String contentType, byte[] bytes) {
        this.contentType = contentType;
        this.bytes = bytes;
    }

    String contentType() {
        return contentType;
    }

    byte[] bytes() {
        return bytes;
    }
}
