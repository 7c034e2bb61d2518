package dev.afh.link;

import java.util.Optional;
import java.util.OptionalInt;

/** The measurements of a connection event that only some links know. */
public record Reception(OptionalInt crcErrors, Optional<Boolean> rxTimeout, OptionalInt rssiDbm) {
  public static final Reception UNKNOWN =
      new Reception(OptionalInt.empty(), Optional.empty(), OptionalInt.empty());
}
