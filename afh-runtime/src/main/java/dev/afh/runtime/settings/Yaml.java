package dev.afh.runtime.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.yaml.YAMLAnchorReplayingFactory;
import dev.afh.runtime.io.Encoding;
import dev.afh.runtime.io.Input;
import dev.afh.runtime.io.Place;
import dev.afh.runtime.io.Text;
import dev.afh.runtime.io.Warnings;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Reads YAML into nodes. It works on Jackson's tokens because data binding forgets line numbers,
 * reads {@code 010} as 8, and lets a repeated key win.
 */
public final class Yaml {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 200_000;

  private final JsonParser parser;
  private final Place place;
  private int values;

  private Yaml(JsonParser parser, Place place) {
    this.parser = parser;
    this.place = place;
  }

  /** Reads a file whose top level is a mapping, which messages call {@code name}. */
  public static Mapping read(Input input, String name, Warnings warnings) throws IOException {
    byte[] bytes = input.bytes().readNBytes(MAX_BYTES + 1);
    if (bytes.length > MAX_BYTES) {
      throw input
          .place()
          .error("is larger than 1 MiB, the limit for YAML; check that it is the file you meant");
    }
    Node root = parse(decode(bytes, input.place(), warnings), name, input.place(), true);
    if (root instanceof Node.Scalar scalar && scalar.isEmpty()) {
      throw input.place().error("is empty; " + name + " is a mapping of 'key: value' pairs");
    }
    return Mapping.of(root);
  }

  /** Reads a flag's {@code key=value}. A value in brackets is a YAML list or mapping. */
  public static Node assignment(String text, Place place) {
    int equals = text.indexOf('=');
    if (equals < 0) {
      throw place.error(Text.quote(text) + " has no value; write key=value");
    }
    String name = text.substring(0, equals).strip();
    String value = text.substring(equals + 1).strip();
    return value.startsWith("[") || value.startsWith("{")
        ? parse(value, name, place, false)
        : new Node.Scalar(name, place, value);
  }

  private static String decode(byte[] bytes, Place place, Warnings warnings) {
    Encoding encoding = Encoding.of(bytes);
    try {
      return encoding
          .charset()
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes).position(encoding.markLength()))
          .toString();
    } catch (CharacterCodingException e) {
      if (!encoding.equals(new Encoding(UTF_8, 0))) {
        throw place.error("is damaged " + encoding.charset() + " text; save it again as UTF-8");
      }
      warnings.warn(
          place
              + ": is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8");
      return new String(bytes, Charset.forName("windows-1252"));
    }
  }

  private static Node parse(String text, String name, Place place, boolean isFile) {
    try (JsonParser parser =
        new YAMLAnchorReplayingFactory().createParser(new StringReader(text))) {
      return new Yaml(parser, place).document(name, isFile);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Node document(String name, boolean isFile) throws IOException {
    IntFunction<Place> places = line -> isFile ? place.atLine(line) : place;
    try {
      if (parser.nextToken() == null) {
        return new Node.Scalar(name, place, "");
      }
      Node root = node(name, here(places), places, 0);
      if (parser.nextToken() != null && !parser.getText().isEmpty()) {
        throw here(places).error("a second YAML document starts here; keep one in a file");
      }
      return root;
    } catch (JsonProcessingException e) {
      if (e.getCause() instanceof MarkedYAMLException marked && marked.getProblemMark() != null) {
        String context =
            marked.getContextMark() == null
                ? ""
                : " ("
                    + marked.getContext()
                    + " from line "
                    + (marked.getContextMark().getLine() + 1)
                    + ")";
        throw places
            .apply(marked.getProblemMark().getLine() + 1)
            .error(
                "not valid YAML: "
                    + marked.getProblem()
                    + context
                    + "; check quotes, brackets and indentation, and indent with spaces");
      }
      throw here(places).error("not valid YAML: " + e.getOriginalMessage());
    }
  }

  private Place here(IntFunction<Place> places) {
    return places.apply(Math.max(1, parser.currentTokenLocation().getLineNr()));
  }

  private Node node(String name, Place at, IntFunction<Place> places, int depth)
      throws IOException {
    if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
      throw at.error(
          Text.format(
              "YAML may nest %d deep and hold %,d values, aliases expanded; simplify it",
              MAX_DEPTH, MAX_VALUES));
    }
    List<Node> children = new ArrayList<>();
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        Place keyPlace = here(places);
        parser.nextToken();
        children.add(node(key, keyPlace, places, depth + 1));
      }
      return new Mapping(name, at, children);
    } else if (parser.hasToken(JsonToken.START_ARRAY)) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        children.add(node("an entry of " + name, here(places), places, depth + 1));
      }
      return new Node.Sequence(name, at, children);
    }
    return new Node.Scalar(name, at, parser.hasToken(JsonToken.VALUE_NULL) ? "" : parser.getText());
  }
}
