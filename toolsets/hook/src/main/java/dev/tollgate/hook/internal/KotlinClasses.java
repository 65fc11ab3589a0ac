package dev.tollgate.hook.internal;

import com.fasterxml.jackson.annotation.JsonCreator;
import dev.tollgate.hook.internal.KotlinMetadata.KotlinParameter;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.cfg.MapperConfig;
import tools.jackson.databind.deser.SettableBeanProperty;
import tools.jackson.databind.deser.ValueInstantiator;
import tools.jackson.databind.deser.ValueInstantiators;
import tools.jackson.databind.deser.bean.PropertyValueBuffer;
import tools.jackson.databind.deser.std.StdValueInstantiator;
import tools.jackson.databind.introspect.Annotated;
import tools.jackson.databind.introspect.AnnotatedClass;
import tools.jackson.databind.introspect.AnnotatedMember;
import tools.jackson.databind.introspect.AnnotatedMethod;
import tools.jackson.databind.introspect.AnnotatedParameter;
import tools.jackson.databind.introspect.NopAnnotationIntrospector;
import tools.jackson.databind.introspect.PotentialCreator;
import tools.jackson.databind.jsontype.NamedType;
import tools.jackson.databind.module.SimpleModule;

/** Teaches Tollgate's own Jackson about Kotlin's classes, for a service that has no jackson-module-kotlin. */
final class KotlinClasses extends SimpleModule {
    private static final long serialVersionUID = 1;

    @Override
    public void setupModule(SetupContext context) {
        context.appendAnnotationIntrospector(new Declarations());
        context.addValueInstantiators(new ValueInstantiators.Base() {
            @Override
            public ValueInstantiator modifyValueInstantiator(
                    DeserializationConfig config, BeanDescription.Supplier bean, ValueInstantiator found) {
                return found instanceof StdValueInstantiator plain && KotlinMetadata.isKotlin(bean.getBeanClass())
                        ? new WithDefaults(plain)
                        : found;
            }
        });
    }

    private static final class Declarations extends NopAnnotationIntrospector {
        private static final long serialVersionUID = 1;

        @Override
        public @Nullable String findImplicitPropertyName(MapperConfig<?> config, AnnotatedMember member) {
            if (member instanceof AnnotatedParameter parameter
                    && parameter.getMember() instanceof Constructor<?> owner) {
                List<KotlinParameter> declared = KotlinMetadata.parameters(owner);
                return declared.isEmpty()
                        ? null
                        : declared.get(parameter.getIndex()).name();
            }
            if (!(member instanceof AnnotatedMethod method) || !KotlinMetadata.isKotlin(member.getDeclaringClass())) {
                return null;
            }
            // Java's rules would call the property isOpen "open". A dash starts the suffix for a value class.
            String accessor = method.getName().replaceFirst("-.*", "");
            return Stream.of(member.getDeclaringClass().getDeclaredFields())
                    .map(Field::getName)
                    .filter(field -> accessor.equalsIgnoreCase(
                            field.matches("is[^a-z].*")
                                    ? method.getParameterCount() == 0 ? field : "set" + field.substring(2)
                                    : (method.getParameterCount() == 0 ? "get" : "set") + field))
                    .findFirst()
                    .orElse(null);
        }

        @Override
        public @Nullable PotentialCreator findPreferredCreator(
                MapperConfig<?> config,
                AnnotatedClass type,
                List<PotentialCreator> constructors,
                List<PotentialCreator> factories,
                Optional<PotentialCreator> withoutArguments) {
            return KotlinMetadata.of(type.getRawType())
                    .filter(unused -> !type.getRawType().isEnum())
                    .flatMap(metadata -> constructors.stream()
                            .filter(creator -> metadata.isPrimary(
                                    (Constructor<?>) creator.creator().getAnnotated()))
                            .findFirst())
                    .map(creator -> creator.overrideMode(JsonCreator.Mode.PROPERTIES))
                    .orElse(null);
        }

        @Override
        public @Nullable List<NamedType> findSubtypes(MapperConfig<?> config, Annotated annotated) {
            return KotlinMetadata.of(annotated.getRawType())
                    .map(metadata -> metadata.sealedSubclasses().stream()
                            .map(NamedType::new)
                            .toList())
                    .filter(subtypes -> !subtypes.isEmpty())
                    .orElse(null);
        }
    }

    private static final class WithDefaults extends StdValueInstantiator {
        private final List<KotlinParameter> declared;
        private final Optional<KotlinDefaults> defaults;
        private final Optional<Object> instance;

        WithDefaults(StdValueInstantiator plain) {
            super(plain);
            Optional<Executable> creator =
                    Optional.ofNullable(getWithArgsCreator()).map(found -> (Executable) found.getMember());
            declared = creator.map(KotlinMetadata::parameters).orElse(List.of());
            defaults = creator.flatMap(KotlinDefaults::of);
            instance = KotlinMetadata.of(getValueClass()).flatMap(KotlinMetadata::instance);
        }

        @Override
        public ValueInstantiator createContextual(DeserializationContext context, BeanDescription.Supplier bean) {
            return this;
        }

        @Override
        public Object createUsingDefault(DeserializationContext context) {
            return instance.orElseGet(() -> super.createUsingDefault(context));
        }

        @Override
        public @Nullable Object createFromObjectWith(
                DeserializationContext context, SettableBeanProperty[] properties, PropertyValueBuffer given) {
            if (defaults.isEmpty() || declared.size() != properties.length) {
                return super.createFromObjectWith(context, properties, given);
            }
            Object[] values = IntStream.range(0, properties.length)
                    .mapToObj(i -> declared.get(i).hasDefault() && !given.hasParameter(properties[i])
                            ? KotlinDefaults.LEFT_OUT
                            : given.getParameter(context, properties[i]))
                    .toArray();
            try {
                return defaults.get().invoke(null, values);
            } catch (ReflectiveOperationException e) {
                return context.handleInstantiationProblem(getValueClass(), null, Reflected.cause(e));
            }
        }
    }
}
