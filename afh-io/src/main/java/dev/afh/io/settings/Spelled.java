package dev.afh.io.settings;

/** An enum whose constants settings spell in a way of their own, and read in either case. */
public interface Spelled {
  /** The constant's name in settings and results. */
  String key();
}
