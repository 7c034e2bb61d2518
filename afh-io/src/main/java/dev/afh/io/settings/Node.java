package dev.afh.io.settings;

import com.google.common.collect.ImmutableMap;
import dev.afh.io.InputException;
import dev.afh.io.Place;
import dev.afh.io.Text;
import java.util.List;

/** A value from YAML or from a flag. Scalars stay text until their expected type is known. */
public sealed interface Node permits Node.Scalar, Node.Sequence, Mapping {

  /** What messages call the value: its key. */
  String name();

  Place place();

  /** The same value under another key. */
  default Node named(String key) {
    if (this instanceof Scalar scalar) {
      return new Scalar(key, place(), scalar.text());
    }
    return this instanceof Sequence sequence
        ? new Sequence(key, place(), sequence.items())
        : new Mapping(key, place(), Mapping.of(this).entries());
  }

  /** As texts, lists and maps. */
  default Object plain() {
    if (this instanceof Mapping mapping) {
      return mapping.entries().stream()
          .collect(ImmutableMap.toImmutableMap(Node::name, Node::plain));
    }
    return this instanceof Sequence sequence
        ? sequence.items().stream().map(Node::plain).toList()
        : ((Scalar) this).text();
  }

  /** The error for a value that is not what its key takes. */
  default InputException mismatch(String expected) {
    String found;
    if (this instanceof Scalar scalar) {
      found = scalar.isEmpty() ? "empty" : Text.quote(scalar.text());
    } else {
      found = this instanceof Sequence ? "a list" : "a mapping";
    }
    return place().error(name() + " must be " + expected + ", not " + found);
  }

  /** One value. YAML's null is empty text. */
  record Scalar(String name, Place place, String text) implements Node {
    public boolean isEmpty() {
      return text.isEmpty();
    }
  }

  /** A list. */
  record Sequence(String name, Place place, List<Node> items) implements Node {}
}
