package dev.tollgate.python.internal.graalpy.host;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PushbackInputStream;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.graalvm.polyglot.Value;
import org.tukaani.xz.FilterOptions;
import org.tukaani.xz.FinishableOutputStream;
import org.tukaani.xz.FinishableWrapperOutputStream;
import org.tukaani.xz.LZMA2Options;
import org.tukaani.xz.LZMAInputStream;
import org.tukaani.xz.LZMAOutputStream;
import org.tukaani.xz.SingleXZInputStream;
import org.tukaani.xz.XZOutputStream;

/**
 * A format of {@code bz2} or {@code lzma}, with its settings. No reader takes a byte beyond the end of its stream.
 *
 * @param level the block size of bz2, the check of xz, or a reader's memory limit in KiB
 */
record CompressedFormat(String name, int level, List<XzFilter> filters) {
    private static final int XZ_FIRST_BYTE = 0xFD;

    /** The arguments after the first are the name, the level, and a filter in each of the rest. */
    static CompressedFormat of(Value[] arguments) {
        List<XzFilter> filters = new ArrayList<>();
        for (int i = 3; i < arguments.length; i++) {
            filters.add(XzFilter.parse(arguments[i].asString()));
        }
        return new CompressedFormat(arguments[1].asString(), arguments[2].asInt(), filters);
    }

    OutputStream writer(OutputStream target) throws IOException {
        if (name.equals("bz2")) {
            return new BZip2CompressorOutputStream(target, level);
        }
        FilterOptions[] options = new FilterOptions[filters.size()];
        for (int i = 0; i < options.length; i++) {
            options[i] = filters.get(i).options();
        }
        if (name.equals("xz")) {
            return new XZOutputStream(target, options, level);
        }
        if (name.equals("alone")) {
            return new LZMAOutputStream(target, (LZMA2Options) options[0], -1);
        }
        FinishableOutputStream chain = new FinishableWrapperOutputStream(target);
        for (int i = options.length - 1; i >= 0; i--) {
            chain = filters.get(i).isLzma1()
                    ? new LZMAOutputStream(chain, (LZMA2Options) options[i], true)
                    : options[i].getOutputStream(chain);
        }
        return chain;
    }

    InputStream reader(InputStream source) throws IOException {
        return switch (name) {
            case "bz2" -> new BZip2CompressorInputStream(source);
            case "xz" -> new SingleXZInputStream(source, level);
            case "alone" -> new LZMAInputStream(source, level);
            case "auto" -> {
                PushbackInputStream peeked = new PushbackInputStream(source);
                int first = peeked.read();
                peeked.unread(first);
                yield new CompressedFormat(first == XZ_FIRST_BYTE ? "xz" : "alone", level, filters).reader(peeked);
            }
            default -> rawReader(source);
        };
    }

    private InputStream rawReader(InputStream source) throws IOException {
        InputStream chain = source;
        for (int i = filters.size() - 1; i >= 0; i--) {
            FilterOptions options = filters.get(i).options();
            chain = filters.get(i).isLzma1() && options instanceof LZMA2Options lzma
                    ? new LZMAInputStream(chain, -1, lzma.getLc(), lzma.getLp(), lzma.getPb(), lzma.getDictSize(), null)
                    : options.getInputStream(chain);
        }
        return chain;
    }
}
