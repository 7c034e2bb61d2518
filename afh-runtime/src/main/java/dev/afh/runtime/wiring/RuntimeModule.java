package dev.afh.runtime.wiring;

import com.google.inject.AbstractModule;
import com.google.inject.TypeLiteral;
import com.google.inject.multibindings.MapBinder;
import com.google.inject.multibindings.Multibinder;
import dev.afh.io.Warnings;
import dev.afh.runtime.plugin.InstalledPolicy;
import dev.afh.traces.TraceFormat;
import dev.afh.traces.formats.TraceFormats;
import java.util.Map;

/** Wires the runtime: the discovered policies and the trace formats. */
final class RuntimeModule extends AbstractModule {
  private final Map<String, InstalledPolicy<?>> policies;
  private final Warnings warnings;

  RuntimeModule(Map<String, InstalledPolicy<?>> policies, Warnings warnings) {
    this.policies = policies;
    this.warnings = warnings;
  }

  @Override
  protected void configure() {
    binder().requireAtInjectOnConstructors();
    bind(Warnings.class).toInstance(warnings);

    MapBinder<String, InstalledPolicy<?>> installed =
        MapBinder.newMapBinder(
            binder(), TypeLiteral.get(String.class), new TypeLiteral<InstalledPolicy<?>>() {});
    policies.forEach((id, policy) -> installed.addBinding(id).toInstance(policy));

    Multibinder<TraceFormat> formats = Multibinder.newSetBinder(binder(), TraceFormat.class);
    TraceFormats.builtIn().forEach(format -> formats.addBinding().toInstance(format));
  }
}
