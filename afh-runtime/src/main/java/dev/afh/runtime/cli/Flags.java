package dev.afh.runtime.cli;

import dev.afh.io.Place;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.io.settings.Yaml;
import dev.afh.runtime.settings.LinkKeys;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Turns flags into the nodes that YAML would give, so that both are checked by the same code. */
final class Flags {
  private static final String LINK_PREFIX = "link.";

  private Flags() {}

  /** The keys with a list replaced by the values of a repeated flag, if it was given. */
  static Mapping replace(Mapping keys, String key, List<Node> entries) {
    return entries.isEmpty()
        ? keys
        : keys.with(new Node.Sequence(key, entries.get(0).place(), entries));
  }

  /** The value of {@code --some-flag} as the key {@code some_flag}. */
  static Node node(String flag, String value) {
    return new Node.Scalar(flag.substring(2).replace('-', '_'), Place.named(flag), value);
  }

  /** A policy as it was typed after a flag or a command. */
  static Node policy(String after, String text) {
    return new Node.Scalar("policy", Place.named(after + " " + text), text);
  }

  /** The keys with a flag laid over them, if it was given. */
  static Mapping over(Mapping keys, String flag, @Nullable String value) {
    return value == null ? keys : keys.with(node(flag, value));
  }

  /** The {@code link} keys with each {@code --set link.key=value} laid over them. */
  static Mapping overLink(Mapping link, List<String> assignments) {
    Mapping result = overLinks(link, assignments);
    for (Node key : result.entries()) {
      int dot = key.name().lastIndexOf('.');
      if (dot > 0) {
        throw key.place()
            .error(
                "there is no peripheral "
                    + Text.quote(key.name().substring(0, dot))
                    + ", as this command has one setting for all links; write "
                    + LINK_PREFIX
                    + key.name().substring(dot + 1));
      }
    }
    return result;
  }

  /**
   * The same where there may be peripherals. One's {@code NAME.key} stays so named, and is checked
   * once they are known.
   */
  static Mapping overLinks(Mapping link, List<String> assignments) {
    Mapping result = link;
    for (String assignment : assignments) {
      Place place = Place.named("--set " + assignment);
      Node given = Yaml.assignment(assignment, place);
      String key = given.name();
      List<String> keys = LinkKeys.ALL.stream().map(name -> LINK_PREFIX + name).toList();
      int dot = key.lastIndexOf('.');
      if (dot > 0 && !key.substring(0, dot + 1).equals(LINK_PREFIX)) {
        result = result.with(given);
        continue;
      } else if (!keys.contains(key)) {
        throw place.error(Text.unknown("key", key, keys));
      }
      result =
          result.with(Yaml.assignment(assignment.strip().substring(LINK_PREFIX.length()), place));
    }
    return result;
  }

  /** The value of {@code --format}, which must be one of these. */
  static String format(String value, Collection<String> formats) {
    return Values.oneOf(node("--format", value), "format", formats);
  }

  /** Whether {@code --format} asks for JSON, where a table is the only other choice. */
  static boolean wantsJson(String format) {
    return format(format, List.of("table", "json")).equals("json");
  }
}
