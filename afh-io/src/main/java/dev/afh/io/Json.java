package dev.afh.io;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds JSON objects in the order written, and prints them the same on every machine. It uses only
 * Jackson's generator, as the first use of an object mapper would slow every command's start.
 */
public final class Json {
  // The JDK's own text for some doubles changed in Java 19; Jackson's does not depend on it.
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
          .disable(StreamWriteFeature.AUTO_CLOSE_TARGET)
          .build();

  private final Map<String, @Nullable Object> fields = new LinkedHashMap<>();

  /** Adds text, a number, a boolean, an optional, a collection, a map or an object. */
  public Json put(String name, @Nullable Object value) {
    fields.put(name, value);
    return this;
  }

  /** An object of a map, with its keys spelled by a function. */
  public static <K> Json of(Map<K, ?> values, Function<K, String> key) {
    Json json = new Json();
    values.forEach((name, value) -> json.put(key.apply(name), value));
    return json;
  }

  /** The object on one line, without a line end. */
  public String toLine() {
    StringWriter line = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(line)) {
      write(json, this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return line.toString();
  }

  public void writeTo(Writer out) throws IOException {
    try (JsonGenerator json = FACTORY.createGenerator(out)) {
      DefaultIndenter indenter = new DefaultIndenter("  ", "\n");
      Separators separators =
          Separators.createDefaultInstance()
              .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
              .withObjectEmptySeparator("")
              .withArrayEmptySeparator("");
      json.setPrettyPrinter(new DefaultPrettyPrinter(separators).withObjectIndenter(indenter));
      write(json, this);
    }
    out.write('\n');
  }

  private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
    if (value instanceof Json object) {
      write(json, object.fields);
    } else if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(String.valueOf(entry.getKey()));
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof Collection<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Optional<?> optional) {
      write(json, optional.orElse(null));
    } else if (value instanceof OptionalDouble number) {
      write(json, number.isPresent() ? number.getAsDouble() : null);
    } else if (value instanceof OptionalInt number) {
      write(json, number.isPresent() ? number.getAsInt() : null);
    } else {
      json.writeObject(value);
    }
  }
}
