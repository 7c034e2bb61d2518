package dev.afh.io.settings;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Lists;
import com.google.common.primitives.Primitives;
import dev.afh.api.ChannelMap;
import dev.afh.api.Durations;
import dev.afh.io.Place;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Overrides the components of a settings record, key by key. */
public final class RecordBinder {
  private static final Map<Class<?>, Function<Node, Object>> SCALARS =
      Map.of(
          Boolean.class,
          Values::bool,
          Byte.class,
          node -> (byte) Values.integer(node, Byte.MIN_VALUE, Byte.MAX_VALUE),
          Short.class,
          node -> (short) Values.integer(node, Short.MIN_VALUE, Short.MAX_VALUE),
          Integer.class,
          node -> Values.integer(node, Integer.MIN_VALUE, Integer.MAX_VALUE),
          Long.class,
          node -> Values.whole(node, Long.MIN_VALUE, Long.MAX_VALUE),
          Float.class,
          node -> (float) Values.number(node, -Float.MAX_VALUE, Float.MAX_VALUE),
          Double.class,
          Values::number,
          String.class,
          Values::text,
          Duration.class,
          Values::duration,
          ChannelMap.class,
          Values::channels);

  private RecordBinder() {}

  /** A copy of {@code defaults} with the mapping's values, checked by the record's constructor. */
  @SuppressWarnings("unchecked") // The copy is of the class of defaults.
  public static <C extends Record> C override(C defaults, Mapping overrides) {
    return (C) bind(defaults.getClass(), defaults, overrides);
  }

  /** The keys that a record takes. */
  public static List<String> keys(Class<?> type) {
    return Arrays.stream(type.getRecordComponents()).map(SettingNames::of).toList();
  }

  /** The value of one component. */
  static @Nullable Object valueOf(RecordComponent component, Object record) {
    try {
      Method accessor = component.getAccessor();
      accessor.setAccessible(true);
      return accessor.invoke(record);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot read the setting " + SettingNames.of(component), e);
    }
  }

  private static Object bind(Class<?> type, @Nullable Object defaults, Mapping overrides) {
    overrides.allowing(keys(type));
    try {
      return construct(type, defaults, overrides);
    } catch (InvocationTargetException refused) {
      Place place =
          defaults == null
              ? overrides.place()
              : placeOfInvalidKey(type, defaults, overrides, reason(refused));
      throw place.error(reason(refused));
    }
  }

  /** A constructor does not say which key it refused: it is one without which the error changes. */
  private static Place placeOfInvalidKey(
      Class<?> type, Object defaults, Mapping overrides, String reason) {
    for (Node entry : Lists.reverse(overrides.entries())) {
      try {
        construct(type, defaults, overrides.without(entry.name()));
        return entry.place();
      } catch (InvocationTargetException refused) {
        if (!reason(refused).equals(reason)) {
          return entry.place();
        }
      }
    }
    return overrides.place();
  }

  private static String reason(InvocationTargetException refused) {
    Throwable cause = requireNonNull(refused.getCause());
    return Objects.requireNonNullElse(
        cause.getMessage(), "the settings were refused with " + cause.getClass().getSimpleName());
  }

  private static Object construct(Class<?> type, @Nullable Object defaults, Mapping overrides)
      throws InvocationTargetException {
    RecordComponent[] components = type.getRecordComponents();
    @Nullable Object[] arguments = new Object[components.length];
    for (int i = 0; i < components.length; i++) {
      String key = SettingNames.of(components[i]);
      Object current = defaults == null ? null : valueOf(components[i], defaults);
      arguments[i] =
          defaults == null || overrides.has(key)
              ? read(components[i], current, overrides.require(key))
              : current;
    }
    try {
      Constructor<?> constructor =
          type.getDeclaredConstructor(
              Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new));
      constructor.setAccessible(true);
      return constructor.newInstance(arguments);
    } catch (NoSuchMethodException | InstantiationException | IllegalAccessException e) {
      throw new IllegalStateException("every record has a canonical constructor", e);
    }
  }

  private static Object read(RecordComponent component, @Nullable Object current, Node node) {
    Type type = component.getGenericType();
    Type valueType =
        type instanceof ParameterizedType generic && generic.getRawType() == Optional.class
            ? generic.getActualTypeArguments()[0]
            : type;
    Within limits = component.getAnnotation(Within.class);
    Object value;
    if (limits != null && valueType == Duration.class) {
      value = Values.duration(node, Durations.parse(limits.min()), Durations.parse(limits.max()));
    } else if (limits != null) {
      value = Values.integer(node, Integer.parseInt(limits.min()), Integer.parseInt(limits.max()));
    } else if (valueType instanceof Class<?> plain && Spelled.class.isAssignableFrom(plain)) {
      value = Values.spelled(node, plain.asSubclass(Spelled.class).getEnumConstants());
    } else {
      return read(type, current, node);
    }
    return component.getType() == Optional.class ? Optional.of(value) : value;
  }

  private static Object read(Type type, @Nullable Object current, Node node) {
    if (type instanceof Class<?> plain) {
      Function<Node, Object> scalar = SCALARS.get(Primitives.wrap(plain));
      if (scalar != null) {
        return scalar.apply(node);
      } else if (plain.isEnum()) {
        return Values.choice(node, plain.getEnumConstants());
      } else if (plain.isRecord()) {
        return bind(plain, current, Mapping.of(node));
      }
    } else if (type instanceof ParameterizedType generic) {
      Type element = generic.getActualTypeArguments()[0];
      if (generic.getRawType() == List.class) {
        return Values.list(node).stream().map(item -> read(element, null, item)).toList();
      } else if (generic.getRawType() == Optional.class) {
        return node instanceof Node.Scalar scalar && scalar.isEmpty()
            ? Optional.empty()
            : Optional.of(read(element, null, node));
      }
    }
    throw node.place()
        .error(
            node.name()
                + " cannot be set, as it is a "
                + type.getTypeName()
                + "; its author can make it a number, boolean, String, enum, Duration, ChannelMap or record, or a List or Optional of those");
  }
}
