package dev.afh.io.settings;

import static java.util.stream.Collectors.joining;

import dev.afh.api.ChannelMap;
import dev.afh.api.Description;
import dev.afh.api.Durations;
import dev.afh.api.Range;
import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One component of a settings record, for showing and storing.
 *
 * @param value text, a number, a boolean, null, or a list or map of those, as YAML would give it
 */
public record Setting(
    String key, @Nullable Object value, String description, Optional<SearchRange> range) {

  /** Whether users see it only where they have set it. */
  public boolean isInternal() {
    return range.filter(SearchRange::isInternal).isPresent();
  }

  /** The components of a record, in order. */
  public static List<Setting> listOf(Record settings) {
    if (settings instanceof DynamicSettings dynamic) {
      return dynamic.list();
    }
    return Arrays.stream(settings.getClass().getRecordComponents())
        .map(
            component ->
                new Setting(
                    SettingNames.of(component),
                    plain(RecordBinder.valueOf(component, settings)),
                    describe(component),
                    Optional.ofNullable(component.getAnnotation(Range.class)).map(SearchRange::of)))
        .toList();
  }

  /** The values of a record by key, in order. */
  public static Map<String, @Nullable Object> valuesOf(Record settings) {
    Map<String, @Nullable Object> values = new LinkedHashMap<>();
    listOf(settings).forEach(setting -> values.put(setting.key, setting.value));
    return values;
  }

  /** A value as a flag spells it. */
  public static String text(@Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      return BigDecimal.valueOf(number).stripTrailingZeros().toPlainString();
    } else if (value instanceof List<?> list) {
      return list.stream().map(Setting::text).collect(joining(",", "[", "]"));
    } else if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + ": " + text(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return Objects.toString(value, "");
  }

  /** Settings as a flag spells them: {@code key=value,key=value}. */
  public static String assignments(Map<String, @Nullable Object> values) {
    return values.entrySet().stream()
        .map(entry -> entry.getKey() + "=" + text(entry.getValue()))
        .collect(joining(","));
  }

  private static String describe(RecordComponent component) {
    Description description = component.getAnnotation(Description.class);
    StringJoiner text = new StringJoiner(": ");
    if (description != null) {
      text.add(description.value());
    }
    if (component.getType().isEnum()) {
      text.add(
          Arrays.stream(component.getType().getEnumConstants())
              .map(constant -> SettingNames.of((Enum<?>) constant))
              .collect(joining(", ")));
    }
    return text.toString();
  }

  private static @Nullable Object plain(@Nullable Object value) {
    if (value instanceof Float number) {
      return Double.valueOf(number.toString());
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      return value;
    } else if (value instanceof Duration duration) {
      return Durations.format(duration);
    } else if (value instanceof ChannelMap map) {
      return map.toRanges();
    } else if (value instanceof Enum<?> constant) {
      return SettingNames.of(constant);
    } else if (value instanceof Optional<?> optional) {
      return plain(optional.orElse(null));
    } else if (value instanceof Collection<?> collection) {
      return collection.stream().map(Setting::plain).toList();
    } else if (value instanceof Record nested) {
      return valuesOf(nested);
    } else if (value.getClass().isArray()) {
      return IntStream.range(0, Array.getLength(value))
          .mapToObj(i -> plain(Array.get(value, i)))
          .toList();
    }
    return value.toString();
  }
}
