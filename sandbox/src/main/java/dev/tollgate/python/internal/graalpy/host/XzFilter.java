package dev.tollgate.python.internal.graalpy.host;

import java.util.HashMap;
import java.util.Map;
import org.tukaani.xz.ARMOptions;
import org.tukaani.xz.ARMThumbOptions;
import org.tukaani.xz.DeltaOptions;
import org.tukaani.xz.FilterOptions;
import org.tukaani.xz.IA64Options;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.PowerPCOptions;
import org.tukaani.xz.SPARCOptions;
import org.tukaani.xz.UnsupportedOptionsException;
import org.tukaani.xz.X86Options;

/** A filter of the {@code lzma} module, by the keys and numbers that it has there. */
record XzFilter(Map<String, Long> settings) {
    private static final long LZMA1 = 0x4000000000000001L;
    private static final int LZMA2 = 0x21;
    private static final int PRESET_LEVEL = 0x1F;

    /** @param text such as {@code id=33 preset=6} */
    static XzFilter parse(String text) {
        Map<String, Long> settings = new HashMap<>();
        for (String pair : text.split(" ", -1)) {
            int equals = pair.indexOf('=');
            settings.put(pair.substring(0, equals), Long.parseLong(pair.substring(equals + 1)));
        }
        return new XzFilter(settings);
    }

    boolean isLzma1() {
        return settings.getOrDefault("id", 0L) == LZMA1;
    }

    FilterOptions options() throws UnsupportedOptionsException {
        return switch (isLzma1() ? LZMA2 : get("id", 0)) {
            case LZMA2 -> lzma();
            case 3 -> new DeltaOptions(get("dist", 1));
            case 4 -> branches(new X86Options(), (filter, offset) -> filter.setStartOffset(offset));
            case 5 -> branches(new PowerPCOptions(), (filter, offset) -> filter.setStartOffset(offset));
            case 6 -> branches(new IA64Options(), (filter, offset) -> filter.setStartOffset(offset));
            case 7 -> branches(new ARMOptions(), (filter, offset) -> filter.setStartOffset(offset));
            case 8 -> branches(new ARMThumbOptions(), (filter, offset) -> filter.setStartOffset(offset));
            case 9 -> branches(new SPARCOptions(), (filter, offset) -> filter.setStartOffset(offset));
            default -> throw new UnsupportedOptionsException("id");
        };
    }

    /** These filters have no public type in common. */
    private interface OffsetSetter<T> {
        void set(T filter, int offset) throws UnsupportedOptionsException;
    }

    private <T extends FilterOptions> T branches(T filter, OffsetSetter<T> setter) throws UnsupportedOptionsException {
        setter.set(filter, get("start_offset", 0));
        return filter;
    }

    /** The other keys only steer the search for matches, and any choice there gives the same data back. */
    private LZMA2Options lzma() throws UnsupportedOptionsException {
        LZMA2Options options = new LZMA2Options(get("preset", LZMA2Options.PRESET_DEFAULT) & PRESET_LEVEL);
        options.setDictSize(get("dict_size", options.getDictSize()));
        options.setLcLp(get("lc", options.getLc()), get("lp", options.getLp()));
        options.setPb(get("pb", options.getPb()));
        return options;
    }

    private int get(String key, int otherwise) {
        return settings.getOrDefault(key, (long) otherwise).intValue();
    }
}
