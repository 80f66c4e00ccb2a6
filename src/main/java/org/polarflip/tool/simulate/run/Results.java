package org.polarflip.tool.simulate.run;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.polarflip.tool.simulate.Conditions;
import org.polarflip.tool.simulate.DecoderSpec;
import org.polarflip.tool.simulate.ErrorCounts;
import org.polarflip.tool.simulate.Row;
import org.polarflip.tool.simulate.Run;
import org.polarflip.tool.simulate.Shard;

/** The counts of one shard, by conditions and decoder, in the order they came. Not thread-safe. */
public final class Results {
  private record Key(Conditions conditions, DecoderSpec decoder) {}

  private final Shard shard;
  private final Map<Key, Row> rows = new LinkedHashMap<>();

  public Results(Shard shard) {
    this.shard = shard;
  }

  public Shard shard() {
    return shard;
  }

  /** Every row that has counted a frame. */
  public List<Row> rows() {
    return new ArrayList<>(rows.values());
  }

  /** The rows of these runs that have counted a frame, each once. */
  public List<Row> rows(List<Run> runs) {
    return runs.stream()
        .flatMap(
            run -> run.decoders().stream().map(spec -> new Key(run.point().conditions(), spec)))
        .distinct()
        .filter(rows::containsKey)
        .map(rows::get)
        .toList();
  }

  /** The counts of a row; empty ones if there is no such row. */
  ErrorCounts counts(Conditions conditions, DecoderSpec decoder) {
    Row row = rows.get(new Key(conditions, decoder));
    return row == null ? new ErrorCounts() : row.counts();
  }

  public void put(Row row) {
    if (row.counts().frames() > 0) {
      rows.put(new Key(row.conditions(), row.decoder()), row);
    }
  }

  void add(Row row) {
    ErrorCounts sum = counts(row.conditions(), row.decoder()).copy();
    sum.add(row.counts());
    put(new Row(row.conditions(), row.decoder(), sum));
  }
}
