package dev.afh.io.settings;

import java.util.List;

/** A record of settings whose keys are not its components, as they are known only at run time. */
public interface DynamicSettings {
  /** The settings, in order. */
  List<Setting> list();

  /** A copy of the same class with the mapping's values, checked. It may run a plugin's code. */
  Record override(Mapping overrides);
}
