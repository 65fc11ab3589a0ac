package dev.tollgate;

/** One block of a result. */
public sealed interface Content {
    /** The block's text, or the Base64 of its bytes. */
    String payload();

    record Text(String text) implements Content {
        @Override
        public String payload() {
            return text;
        }
    }

    /** An image or a sound, as its media type says. */
    record Media(String mimeType, String base64) implements Content {
        @Override
        public String payload() {
            return base64;
        }
    }

    /** A document, with the address that it came from. */
    record Resource(String uri, String mimeType, String text) implements Content {
        @Override
        public String payload() {
            return text;
        }
    }
}
