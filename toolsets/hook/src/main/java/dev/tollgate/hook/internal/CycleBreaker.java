package dev.tollgate.hook.internal;

import tools.jackson.core.JsonGenerator;
import tools.jackson.core.TokenStreamContext;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.JacksonModule;
import tools.jackson.databind.SerializationConfig;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.jsontype.TypeSerializer;
import tools.jackson.databind.module.SimpleModule;
import tools.jackson.databind.ser.ValueSerializerModifier;
import tools.jackson.databind.ser.bean.BeanSerializerBase;
import tools.jackson.databind.ser.std.DelegatingSerializer;

/** Writes a marker where an object turns up inside itself, as an order does in its own lines. */
final class CycleBreaker extends DelegatingSerializer {
    private CycleBreaker(ValueSerializer<?> bean) {
        super(bean);
    }

    static JacksonModule module() {
        return new SimpleModule().setSerializerModifier(new Wrapper());
    }

    @Override
    protected ValueSerializer<Object> newDelegatingInstance(ValueSerializer<?> bean) {
        return new CycleBreaker(bean);
    }

    @Override
    public void serialize(Object value, JsonGenerator out, SerializationContext context) {
        if (!markedAsCycle(value, out)) {
            super.serialize(value, out, context);
        }
    }

    @Override
    public void serializeWithType(Object value, JsonGenerator out, SerializationContext context, TypeSerializer types) {
        if (!markedAsCycle(value, out)) {
            super.serializeWithType(value, out, context, types);
        }
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean markedAsCycle(Object value, JsonGenerator out) {
        for (TokenStreamContext level = out.streamWriteContext();
                level != null && !isUnwrappingSerializer();
                level = level.getParent()) {
            if (level.currentValue() == value) {
                out.writeString("[the enclosing " + value.getClass().getSimpleName() + "]");
                return true;
            }
        }
        return false;
    }

    private static final class Wrapper extends ValueSerializerModifier {
        private static final long serialVersionUID = 1;

        @Override
        public ValueSerializer<?> modifySerializer(
                SerializationConfig config, BeanDescription.Supplier bean, ValueSerializer<?> serializer) {
            return serializer instanceof BeanSerializerBase ? new CycleBreaker(serializer) : serializer;
        }
    }
}
