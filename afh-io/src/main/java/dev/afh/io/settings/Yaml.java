package dev.afh.io.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.afh.io.Encoding;
import dev.afh.io.Input;
import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.Warnings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.yaml.snakeyaml.error.MarkedYAMLException;

/**
 * Reads YAML into nodes. It works on Jackson's tokens because data binding forgets line numbers,
 * reads {@code 010} as 8, and lets a repeated key win.
 */
public final class Yaml {
  private static final int MAX_BYTES = 1 << 20;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_VALUES = 200_000;

  private final AnchorParser parser;
  private final Place place;
  private final boolean isFile;
  private final Map<String, Node> anchors = new HashMap<>();
  private int values;

  private Yaml(AnchorParser parser, Place place, boolean isFile) {
    this.parser = parser;
    this.isFile = isFile;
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
    // Text pasted from a web page has no-break spaces, which look like blanks and are none to YAML.
    String text = decode(bytes, input.place(), warnings).replace('\u00A0', ' ');
    Node root = parse(text, name, input.place(), true);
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
    try (AnchorParser parser = AnchorParser.of(text)) {
      return new Yaml(parser, place, isFile).document(name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Node document(String name) throws IOException {
    try {
      if (parser.nextToken() == null) {
        return new Node.Scalar(name, place, "");
      }
      Node root = node(name, here(), 0);
      if (parser.nextToken() != null && !parser.getText().isEmpty()) {
        throw here().error("a second YAML document starts here; keep one in a file");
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
        throw line(marked.getProblemMark().getLine() + 1)
            .error(
                "not valid YAML: "
                    + marked.getProblem()
                    + context
                    + "; check quotes, brackets and indentation, and indent with spaces");
      }
      throw here().error("not valid YAML: " + e.getOriginalMessage());
    }
  }

  private Place here() {
    return line(Math.max(1, parser.currentTokenLocation().getLineNr()));
  }

  private Place line(int number) {
    return isFile ? place.atLine(number) : place;
  }

  private Node node(String name, Place at, int depth) throws IOException {
    String anchor = parser.anchor();
    if (parser.isCurrentAlias()) {
      Node anchored = anchors.get(anchor);
      if (anchored == null) {
        throw at.error(
            "not valid YAML: no anchor &"
                + anchor
                + " comes before this alias; define one, or put the value in quotes");
      }
      return copy(anchored, name, at, depth);
    }
    count(at, depth);
    Node node = content(name, at, depth);
    if (anchor != null) {
      anchors.put(anchor, node);
    }
    return node;
  }

  private Node content(String name, Place at, int depth) throws IOException {
    List<Node> children = new ArrayList<>();
    if (parser.hasToken(JsonToken.START_OBJECT)) {
      while (parser.nextToken() == JsonToken.FIELD_NAME) {
        String key = parser.currentName();
        Place keyPlace = here();
        parser.nextToken();
        children.add(node(key, keyPlace, depth + 1));
      }
      return isBytesInBraces(children)
          ? new Node.Scalar(
              name, at, children.stream().map(Node::name).collect(joining(", ", "{", "}")))
          : new Mapping(name, at, children);
    } else if (parser.hasToken(JsonToken.START_ARRAY)) {
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        children.add(node("an entry of " + name, here(), depth + 1));
      }
      return new Node.Sequence(name, at, children);
    }
    return new Node.Scalar(name, at, parser.hasToken(JsonToken.VALUE_NULL) ? "" : parser.getText());
  }

  /** To YAML, an array pasted from C is a mapping of keys without values, some of them twice. */
  private static boolean isBytesInBraces(List<Node> entries) {
    return entries.stream().anyMatch(entry -> entry.name().matches("\\d.*"))
        && entries.stream()
            .allMatch(
                entry ->
                    entry instanceof Node.Scalar scalar
                        && scalar.isEmpty()
                        && Values.BYTE.matcher(scalar.name()).matches());
  }

  /** Expands an alias. Its values count towards the limits like any others. */
  private Node copy(Node node, String name, Place at, int depth) {
    count(at, depth);
    if (node instanceof Mapping mapping) {
      return new Mapping(
          name,
          at,
          mapping.entries().stream()
              .map(entry -> copy(entry, entry.name(), entry.place(), depth + 1))
              .toList());
    } else if (node instanceof Node.Sequence sequence) {
      return new Node.Sequence(
          name,
          at,
          sequence.items().stream()
              .map(item -> copy(item, "an entry of " + name, item.place(), depth + 1))
              .toList());
    }
    return new Node.Scalar(name, at, ((Node.Scalar) node).text());
  }

  private void count(Place at, int depth) {
    if (depth > MAX_DEPTH || ++values > MAX_VALUES) {
      throw at.error(
          Text.format(
              "YAML may nest %d deep and hold %,d values, aliases expanded; simplify it",
              MAX_DEPTH, MAX_VALUES));
    }
  }
}
