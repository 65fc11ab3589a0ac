package dev.tollgate.python.internal.pool;

import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/** The figures of one script, held to their limits. */
final class FigureImages {
    /** Stands before the Base64 of a figure that the interpreter made smaller. */
    private static final String SCALED = "~";

    private final List<String> images = new ArrayList<>();
    private long room = ScriptLimits.IMAGE_BYTES.bytes();
    private int dropped;
    private int scaled;

    void add(String payload) {
        boolean wasScaled = payload.startsWith(SCALED);
        byte[] png;
        try {
            png = Base64.getDecoder().decode(payload.substring(wasScaled ? SCALED.length() : 0));
        } catch (IllegalArgumentException e) {
            png = new byte[0];
        }
        boolean isPng = png.length > 8 && png[0] == (byte) 0x89 && png[1] == 'P' && png[2] == 'N' && png[3] == 'G';
        if (isPng && images.size() < ScriptLimits.IMAGES && png.length <= room) {
            room -= png.length;
            scaled += wasScaled ? 1 : 0;
            images.add(Base64.getEncoder().encodeToString(png));
        } else {
            dropped++;
        }
    }

    List<String> accepted() {
        return List.copyOf(images);
    }

    List<String> notes() {
        String limit =
                ". The limit is " + ScriptLimits.IMAGES + " figures and " + ScriptLimits.IMAGE_BYTES + " in one call. ";
        List<String> notes = new ArrayList<>();
        if (scaled > 0) {
            notes.add("Figures scaled down to fit: " + scaled + limit + "For more detail, draw a part at a time.");
        }
        if (dropped > 0) {
            notes.add("Figures left out: " + dropped + limit + "Draw fewer, or smaller ones.");
        }
        return List.copyOf(notes);
    }
}
