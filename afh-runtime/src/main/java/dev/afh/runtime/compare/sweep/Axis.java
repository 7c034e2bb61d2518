package dev.afh.runtime.compare.sweep;

import dev.afh.api.Durations;
import dev.afh.io.Numbers;
import dev.afh.io.Text;
import dev.afh.io.settings.Mapping;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.Values;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One setting that a sweep varies, such as {@code eafh.alpha}.
 *
 * @param owner {@code link}, or a policy's label or id
 * @param key a peripheral's is a key of {@code link}, under its name {@code NAME.key}
 * @param values made on demand, as a range may be absurdly long
 */
record Axis(Node node, String owner, String key, BigInteger size, IntFunction<Node> values) {
  static final String LINK = "link";

  /** Reads a list, or a range {@code {from, to, step}} of numbers or durations. */
  static Axis read(Node node, List<String> peripherals) {
    int dot = node.name().lastIndexOf('.');
    if (dot < 0) {
      throw node.place()
          .error(
              "say whose setting %s is, as in eafh.%2$s or link.%2$s"
                  .formatted(Text.quote(node.name()), node.name()));
    }
    boolean isPeripherals = peripherals.contains(node.name().substring(0, dot));
    String owner = isPeripherals ? LINK : node.name().substring(0, dot);
    String key = isPeripherals ? node.name() : node.name().substring(dot + 1);
    if (node instanceof Mapping range) {
      return range(range.allowing(List.of("from", "to", "step")), owner, key);
    }
    List<Node> items = Values.list(node);
    if (items.isEmpty()) {
      throw node.mismatch("a list of values, or {from, to, step}");
    }
    return new Axis(
        node, owner, key, BigInteger.valueOf(items.size()), index -> items.get(index).named(key));
  }

  /** Ask only once the size is known to be small. */
  List<Node> all() {
    return IntStream.range(0, size.intValueExact()).mapToObj(values).toList();
  }

  /** What stands before its last dot. */
  String prefix() {
    return node.name().substring(0, node.name().lastIndexOf('.'));
  }

  boolean isLink() {
    return owner.equals(LINK);
  }

  private static Axis range(Mapping range, String owner, String key) {
    boolean isDuration =
        Stream.of("from", "to")
            .anyMatch(end -> !Numbers.isDecimal(Values.text(range.require(end))));
    // Decimal arithmetic, so that 0.1 + 2 × 0.1 is 0.3 and reaches the end.
    Function<Node, BigDecimal> read =
        node ->
            isDuration
                ? BigDecimal.valueOf(Durations.micros(Values.duration(node)))
                : BigDecimal.valueOf(Values.number(node));
    BigDecimal from = read.apply(range.require("from"));
    BigDecimal span = read.apply(range.require("to")).subtract(from);
    BigDecimal step =
        (isDuration || range.has("step")) ? read.apply(range.require("step")) : BigDecimal.ONE;
    if (step.signum() <= 0) {
      throw range.require("step").mismatch("above 0");
    } else if (span.signum() < 0) {
      throw range.require("to").mismatch("at least 'from'");
    }
    return new Axis(
        range,
        owner,
        key,
        span.divideToIntegralValue(step).toBigInteger().add(BigInteger.ONE),
        index -> {
          BigDecimal value = from.add(step.multiply(BigDecimal.valueOf(index)));
          return new Node.Scalar(
              key,
              range.place(),
              value.stripTrailingZeros().toPlainString() + (isDuration ? "us" : ""));
        });
  }
}
