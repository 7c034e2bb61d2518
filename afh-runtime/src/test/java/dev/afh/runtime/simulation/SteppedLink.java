package dev.afh.runtime.simulation;

import dev.afh.api.ConnectionEvent;
import dev.afh.link.DropCause;
import dev.afh.link.LinkEvent;
import java.util.ArrayList;
import java.util.List;

/** Steps a simulated link, and keeps what it tells. */
public final class SteppedLink<L extends LinkModel> {
  public final L link;
  public final List<DropCause> drops = new ArrayList<>();
  private LinkEvent.Report report;

  public SteppedLink(L link) {
    this.link = link;
    link.start(
        event -> {
          event.drop().ifPresent(drops::add);
          if (event instanceof LinkEvent.Report latest) {
            report = latest;
          }
        });
  }

  /** Null while the link is down. */
  public LinkEvent.Report nextReport() {
    report = null;
    link.step();
    return report;
  }

  public ConnectionEvent nextEvent() {
    return nextReport() == null ? null : report.event();
  }
}
