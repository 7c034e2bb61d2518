package dev.afh.runtime.plugin.wasm;

import dev.afh.api.Durations;
import dev.afh.api.Require;
import dev.afh.io.settings.Node;
import dev.afh.io.settings.SearchRange;
import dev.afh.io.settings.Setting;
import dev.afh.io.settings.Values;
import dev.afh.runtime.central.PolicyFailure;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** An {@code afh_setting}: one member of a policy's struct of settings. */
final class WasmSetting {
  static final int ROW_SIZE = 48;

  /** In the header's order. */
  private enum Type {
    INTEGER,
    FLOAT,
    BOOLEAN,
    DURATION,
    CHOICE
  }

  private final String key;
  private final String description;
  private final Type type;
  private final int offset;
  private final int size;
  private final List<String> choices;
  private final long min;
  private final long max;
  private final float floatMin;
  private final float floatMax;
  private final Optional<SearchRange> range;

  /** Reads a row's members, in the order of afh.h, and checks it against the size of the struct. */
  WasmSetting(
      Sandbox sandbox, String key, ByteBuffer row, int structSize, @Nullable WasmRange range) {
    this.key = key;
    int descriptionAddress = row.getInt();
    int number = row.getInt();
    if (number < 1 || number > Type.values().length) {
      throw refusal(
          "has no type; write its row with a macro of afh.h, and end the table with AFH_END");
    }
    type = Type.values()[number - 1];
    description = sandbox.text(descriptionAddress, "the description of " + key);
    offset = row.getInt();
    size = row.getInt();
    choices = Tables.names(sandbox, row.getInt(), "the choices of " + key);
    min = row.getLong();
    max = row.getLong();
    floatMin = row.getFloat();
    floatMax = row.getFloat();
    this.range = Optional.ofNullable(range).map(own -> own.spelled(this::spell));
    checkShape(structSize);
  }

  String key() {
    return key;
  }

  /** Empty unless it is a choice. */
  List<String> choices() {
    return choices;
  }

  /** As a Java policy's setting of the same type would show. */
  Setting in(byte[] struct) {
    long bits = bits(struct);
    Object value =
        switch (type) {
          case INTEGER -> Integer.valueOf((int) bits);
          case FLOAT -> Double.valueOf(decimal(Float.intBitsToFloat((int) bits)));
          case BOOLEAN -> bits != 0;
          case DURATION -> Durations.format(Durations.ofMicros(bits));
          case CHOICE -> choices.get((int) bits);
        };
    return new Setting(
        key,
        value,
        type == Type.CHOICE ? description + ": " + String.join(", ", choices) : description,
        range);
  }

  /** Stores what the user wrote, or refuses it with its place. */
  void write(Node node, byte[] struct) {
    long bits =
        switch (type) {
          case INTEGER -> Values.integer(node, Integer.MIN_VALUE, Integer.MAX_VALUE);
          case FLOAT -> Float.floatToIntBits((float) Values.number(node));
          case BOOLEAN -> Values.bool(node) ? 1 : 0;
          case DURATION ->
              Durations.micros(
                  Values.duration(node, Durations.ofMicros(min), Durations.ofMicros(max)));
          case CHOICE -> choices.indexOf(Values.oneOf(node, key, choices));
        };
    for (int i = 0; i < size; i++) {
      struct[offset + i] = (byte) (bits >> (Byte.SIZE * i));
    }
    node.place().checked(() -> checked(struct));
  }

  /**
   * Returns the struct.
   *
   * @throws IllegalArgumentException if this member is out of its range
   */
  byte[] checked(byte[] struct) {
    long bits = bits(struct);
    switch (type) {
      case INTEGER -> {
        int signed = (int) bits;
        Require.between(key, signed, min, max);
      }
      case FLOAT ->
          Require.between(
              key,
              decimal(Float.intBitsToFloat((int) bits)),
              decimal(Math.max(floatMin, -Float.MAX_VALUE)),
              decimal(Math.min(floatMax, Float.MAX_VALUE)));
      case BOOLEAN -> Require.between(key, bits, 0, 1);
      case DURATION ->
          Require.between(
              key, Durations.ofMicros(bits), Durations.ofMicros(min), Durations.ofMicros(max));
      case CHOICE -> Require.between(key, bits, 0, choices.size() - 1);
    }
    return struct;
  }

  private String spell(double bound) {
    return type == Type.DURATION
        ? Durations.format(Durations.ofMicros((long) bound))
        : Setting.text(type == Type.FLOAT ? decimal((float) bound) : bound);
  }

  private void checkShape(int structSize) {
    Set<Integer> sizes =
        switch (type) {
          case INTEGER, FLOAT -> Set.of(4);
          case DURATION -> Set.of(8);
          case BOOLEAN, CHOICE -> Set.of(1, 2, 4, 8);
        };
    if (!sizes.contains(size)) {
      throw refusal("has the wrong C type for its macro; see afh.h");
    } else if (offset < 0 || offset > structSize - size) {
      throw refusal("lies outside the settings; set .settings_size to the size of their struct");
    } else if (type == Type.CHOICE && choices.isEmpty()) {
      throw refusal("has no choices; give it an array of names");
    } else if (type == Type.DURATION && min < 0) {
      throw refusal("allows a negative duration; start its range at 0 or above");
    }
  }

  /** The member's bytes, without a sign. */
  private long bits(byte[] struct) {
    long bits = 0;
    for (int i = 0; i < size; i++) {
      bits |= (struct[offset + i] & 0xFFL) << (Byte.SIZE * i);
    }
    return bits;
  }

  /** 0.1 for 0.1f, where a cast gives 0.10000000149. */
  private static double decimal(float value) {
    return Double.parseDouble(Float.toString(value));
  }

  private PolicyFailure refusal(String problem) {
    return new PolicyFailure("the setting " + key + " " + problem);
  }
}
