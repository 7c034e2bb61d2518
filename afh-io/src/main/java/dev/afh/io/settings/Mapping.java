package dev.afh.io.settings;

import dev.afh.io.Place;
import dev.afh.io.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Keys and their values, in the order written. Each value carries its key as its name. */
public record Mapping(String name, Place place, List<Node> entries) implements Node {

  /** Refuses a key that is there twice. */
  public Mapping {
    entries = List.copyOf(entries);
    Map<String, Node> seen = new HashMap<>();
    for (Node entry : entries) {
      Node first = seen.putIfAbsent(entry.name(), entry);
      if (first != null) {
        String where = first.place().line() > 0 ? ", first on line " + first.place().line() : "";
        throw entry
            .place()
            .error("duplicate key " + Text.quote(entry.name()) + where + "; keep one");
      }
    }
  }

  public static Mapping empty(String name, Place place) {
    return new Mapping(name, place, List.of());
  }

  /** The node as a mapping. A key with nothing under it is an empty one. */
  public static Mapping of(Node node) {
    if (node instanceof Mapping mapping) {
      return mapping;
    } else if (node instanceof Scalar scalar && scalar.isEmpty()) {
      return empty(node.name(), node.place());
    }
    throw node.mismatch("a mapping of 'key: value' pairs");
  }

  public Optional<Node> find(String key) {
    return entries.stream().filter(entry -> entry.name().equals(key)).findFirst();
  }

  public boolean has(String key) {
    return find(key).isPresent();
  }

  public Node require(String key) {
    return find(key).orElseThrow(() -> place.error(name + " needs the key '" + key + "'"));
  }

  /** The mapping under a key; empty where the key is absent. */
  public Mapping mapping(String key) {
    return find(key).map(Mapping::of).orElseGet(() -> empty(key, place));
  }

  /** Refuses any key but these. */
  public Mapping allowing(List<String> keys) {
    for (Node entry : entries) {
      if (!keys.contains(entry.name())) {
        throw entry.place().error(Text.unknown("key", entry.name(), keys));
      }
    }
    return this;
  }

  /** Refuses a file that a later release wrote in a format that this one cannot know. */
  public Mapping upToFormatVersion(int newest) {
    Node version = find("format_version").orElse(null);
    if (version != null && Values.integer(version, 1, Integer.MAX_VALUE) > newest) {
      throw version
          .place()
          .error("this release reads format_version " + newest + " at most; upgrade afh");
    }
    return this;
  }

  /** This mapping with an entry added, or put in place of the one with its key. */
  public Mapping with(Node entry) {
    return new Mapping(
        name,
        place,
        Stream.concat(without(entry.name()).entries.stream(), Stream.of(entry)).toList());
  }

  public Mapping without(String key) {
    return new Mapping(
        name, place, entries.stream().filter(entry -> !entry.name().equals(key)).toList());
  }
}
