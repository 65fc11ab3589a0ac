package dev.tollgate.hook.internal;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The fields of one Protocol Buffers message, as far as Kotlin's metadata needs them: numbers and nested bytes. */
final class ProtoMessage {
    private final Map<Integer, List<Object>> fields = new HashMap<>();

    ProtoMessage(ByteBuffer in) {
        while (in.hasRemaining()) {
            int key = varint(in);
            Object value = switch (key & 7) {
                case 0 -> varint(in);
                case 1 -> in.getLong();
                case 2 -> delimited(in);
                case 5 -> in.getFloat();
                default -> throw new IllegalArgumentException("its Kotlin metadata cannot be read");
            };
            fields.computeIfAbsent(key >>> 3, unused -> new ArrayList<>()).add(value);
        }
    }

    /** Takes bytes that have their length before them. */
    static ByteBuffer delimited(ByteBuffer in) {
        int length = varint(in);
        ByteBuffer part = in.slice(in.position(), length);
        in.position(in.position() + length);
        return part;
    }

    private static int varint(ByteBuffer in) {
        long value = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = in.get();
            value |= (long) (next & 0x7f) << shift;
            if (next >= 0) {
                return (int) value;
            }
        }
    }

    int number(int field, int fallback) {
        return fields.getOrDefault(field, List.of(fallback)).get(0) instanceof Integer number ? number : fallback;
    }

    List<Integer> packedNumbers(int field) {
        List<Integer> numbers = new ArrayList<>();
        parts(field).forEach(in -> {
            while (in.hasRemaining()) {
                numbers.add(varint(in));
            }
        });
        return numbers;
    }

    List<ProtoMessage> messages(int field) {
        return parts(field).map(ProtoMessage::new).toList();
    }

    /** An empty message if the field is absent. */
    ProtoMessage message(int field) {
        return new ProtoMessage(parts(field).findFirst().orElse(ByteBuffer.allocate(0)));
    }

    private Stream<ByteBuffer> parts(int field) {
        return fields.getOrDefault(field, List.of()).stream()
                .filter(ByteBuffer.class::isInstance)
                .map(part -> ((ByteBuffer) part).duplicate());
    }
}
