package dev.afh.library;

import dev.afh.api.Durations;
import dev.afh.io.Place;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Gathers a builder's calls as the keys that YAML would give, so that the same code checks both.
 */
final class Keys {
  private final Place place;
  private Mapping mapping;

  Keys(String builder) {
    place = Place.named(builder);
    mapping = Mapping.empty(builder, place);
  }

  Node scalar(String key, Object value) {
    return new Node.Scalar(
        key,
        place,
        value instanceof Duration duration ? Durations.format(duration) : value.toString());
  }

  Mapping mappingOf(Node... entries) {
    return new Mapping("a source", place, List.of(entries));
  }

  void set(String key, Object value) {
    mapping = mapping.with(scalar(key, value));
  }

  void append(String key, Node item) {
    List<Node> items = new ArrayList<>(mapping.find(key).map(Values::list).orElse(List.of()));
    items.add(item);
    mapping = mapping.with(new Node.Sequence(key, place, List.copyOf(items)));
  }

  void setLink(String key, String value) {
    mapping = mapping.with(mapping.mapping("link").with(parse(key, value)));
  }

  Node parse(String key, String value) {
    return AfhException.translating(() -> Yaml.assignment(key + "=" + value, place));
  }

  Mapping mapping() {
    return mapping;
  }
}
