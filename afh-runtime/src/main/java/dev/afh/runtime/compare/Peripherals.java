package dev.afh.runtime.compare;

import com.google.common.collect.ImmutableSet;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import dev.afh.runtime.settings.LinkKeys;
import dev.afh.runtime.simulation.CombinedEnvironment;
import dev.afh.runtime.simulation.Environment;
import dev.afh.runtime.source.scenario.Scenario;
import dev.afh.runtime.source.scenario.Scenarios;
import dev.afh.traces.TraceOptions;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The {@code peripherals} of an experiment. */
public record Peripherals(List<Entry> entries) {
  public static final String KEY = "peripherals";

  static final int MAX_COUNT = 64;
  private static final List<String> KEYS = List.of("name", "count", "link", "interferers");

  /**
   * One peripheral, or several alike.
   *
   * @param members its own name; with a count, that name with each number
   * @param written its interferers, for the results
   */
  record Entry(
      String name,
      List<String> members,
      Mapping link,
      Optional<Scenario> interferers,
      List<Object> written) {
    /** What it hears where all hear this. */
    Environment onTopOf(Environment shared) {
      return interferers
          .<Environment>map(own -> new CombinedEnvironment(shared, own, name.hashCode()))
          .orElse(shared);
    }
  }

  /** There are none where the experiment lacks the key. */
  public static Peripherals read(Mapping experiment) {
    List<Entry> entries = new ArrayList<>();
    Set<String> taken = new HashSet<>();
    int count = 0;
    for (Node node : experiment.find(KEY).map(Peripherals::items).orElse(List.of())) {
      Mapping keys = Mapping.of(node.named("a peripheral")).allowing(KEYS);
      Entry entry = entry(keys);
      for (String name : names(entry)) {
        if (!taken.add(name)) {
          throw keys.require("name")
              .place()
              .error("two peripherals are called " + Text.quote(name) + "; rename one");
        }
      }
      count += entry.members.size();
      if (count > MAX_COUNT) {
        throw keys.place()
            .error(
                Text.format(
                    "this makes %d peripherals, and a central can have %d at most; remove some",
                    count, MAX_COUNT));
      }
      entries.add(entry);
    }
    return new Peripherals(List.copyOf(entries));
  }

  public int count() {
    return entries.stream().mapToInt(entry -> entry.members.size()).sum();
  }

  /** The link keys that the entries have of their own. */
  public List<Node> linkKeys() {
    return entries.stream().flatMap(entry -> entry.link.entries().stream()).toList();
  }

  /** What {@code NAME.key} may start with: each peripheral, and each entry with a count. */
  public List<String> names() {
    return entries.stream().flatMap(entry -> names(entry).stream()).toList();
  }

  /**
   * The place of the first peripheral that gets the value of one of these link keys, if any does.
   */
  public OptionalInt firstWith(Node key, Mapping linkKeys) {
    String bare = key.name().substring(key.name().lastIndexOf('.') + 1);
    int place = 0;
    for (Entry entry : entries) {
      for (String member : entry.members) {
        Optional<Object> own = keysOf(entry, member, linkKeys).find(bare).map(Node::plain);
        if (own.equals(Optional.of(key.plain()))) {
          return OptionalInt.of(place);
        }
        place++;
      }
    }
    return OptionalInt.empty();
  }

  /** Whether a key of the link section is {@code NAME.key}, as a flag or a sweep puts it there. */
  static boolean isNamed(Node key) {
    return key.name().contains(".");
  }

  /** The link section without such keys. */
  public static Mapping defaults(Mapping linkKeys) {
    return new Mapping(
        linkKeys.name(),
        linkKeys.place(),
        linkKeys.entries().stream().filter(key -> !isNamed(key)).toList());
  }

  /** Refuses a {@code NAME.key} whose name is none of these, or whose key is not a peripheral's. */
  static void checkNamed(Mapping linkKeys, List<String> names) {
    for (Node key : linkKeys.entries()) {
      if (isNamed(key)) {
        int dot = key.name().lastIndexOf('.');
        String name = key.name().substring(0, dot);
        if (!names.contains(name)) {
          throw key.place()
              .error(
                  names.isEmpty()
                      ? "there is no peripheral "
                          + Text.quote(name)
                          + "; write link.KEY, or list it under 'peripherals' in the experiment"
                      : Text.unknown(
                          "peripheral",
                          name,
                          Stream.concat(Stream.of("link"), names.stream()).toList()));
        }
        LinkKeys.checkOfPeripheral(key.named(key.name().substring(dot + 1)));
      }
    }
  }

  /**
   * One peripheral's link keys: the defaults, under its entry's, under each {@code NAME.key} for
   * the entry and then for itself.
   */
  static Mapping keysOf(Entry entry, String member, Mapping linkKeys) {
    Mapping keys = defaults(linkKeys);
    for (Node key : entry.link.entries()) {
      keys = keys.with(key);
    }
    for (String prefix : List.of(entry.name + ".", member + ".")) {
      for (Node key : linkKeys.entries()) {
        if (key.name().startsWith(prefix) && key.name().lastIndexOf('.') < prefix.length()) {
          keys = keys.with(key.named(key.name().substring(prefix.length())));
        }
      }
    }
    return withPacketModel(keys);
  }

  static Mapping withPacketModel(Mapping keys) {
    LinkKeys.refuseEventModel(keys, "a central with several peripherals");
    return keys.with(new Node.Scalar(LinkKeys.MODEL, keys.place(), LinkKeys.PACKET_MODEL));
  }

  private static List<Node> items(Node list) {
    if (list instanceof Node.Sequence sequence && !sequence.items().isEmpty()) {
      return sequence.items();
    }
    throw list.place()
        .error("peripherals must list at least one, as in '- {name: mouse}'; or leave the key out");
  }

  private static Set<String> names(Entry entry) {
    return ImmutableSet.<String>builder().add(entry.name).addAll(entry.members).build();
  }

  private static Entry entry(Mapping keys) {
    Node nameNode = keys.require("name");
    String name = Values.text(nameNode);
    if (name.equals("link")
        || name.equalsIgnoreCase(TraceOptions.ALL)
        || name.contains("=")
        || !name.equals(name.strip())) {
      throw nameNode
          .place()
          .error(
              "--set or --connection could not reach a peripheral called "
                  + Text.quote(name)
                  + "; rename it");
    }
    List<String> members =
        keys.find("count")
            .map(
                count ->
                    IntStream.rangeClosed(1, Values.integer(count, 1, MAX_COUNT))
                        .mapToObj(number -> name + "-" + number)
                        .toList())
            .orElse(List.of(name));
    Mapping link = keys.mapping("link");
    link.entries().forEach(LinkKeys::checkOfPeripheral);
    List<Node> interferers = keys.find("interferers").map(Values::list).orElse(List.of());
    return new Entry(
        name,
        members,
        link,
        interferers.isEmpty()
            ? Optional.empty()
            : Optional.of(Scenarios.ofOnePeripheral(interferers)),
        interferers.stream().map(Node::plain).toList());
  }
}
