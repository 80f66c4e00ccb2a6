package org.polarflip.decode.rescue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.polarflip.decode.Decoder;
import org.polarflip.decode.Job;
import org.polarflip.decode.Status;
import org.polarflip.decode.Supervisor;
import org.polarflip.link.LinkSpec;
import org.polarflip.testing.Specs;
import org.polarflip.tool.simulate.Assumptions;
import org.polarflip.tool.simulate.Channel;
import org.polarflip.tool.simulate.NoisyBatch;
import org.polarflip.tool.simulate.Point;
import org.polarflip.tool.simulate.Shard;

/** Seeded frames of a link, after one of the simulator's channels. */
final class Air {
  private final String flags;
  private final NoisyBatch batch;

  Air(String flags, String channel, double ebN0Db, int count) {
    this.flags = flags;
    LinkSpec spec = Specs.of(flags);
    Channel chosen = Channel.parse(channel, flags.contains("--complex iq"));
    batch = new NoisyBatch(new Point(spec.scheme(), chosen, ebN0Db, Assumptions.paper(), 1), count);
    batch.fill(Shard.WHOLE, 0, count);
  }

  float[][] frames() {
    return batch.llrs;
  }

  Job[] jobs() {
    return Arrays.stream(batch.llrs).map(llrs -> new Job().input(llrs, 0)).toArray(Job[]::new);
  }

  Decoder decoder(String moreFlags) {
    return Specs.of(flags + " " + moreFlags).link().newDecoder();
  }

  List<Job> decode(String moreFlags) {
    return decode(moreFlags, Supervisor.NONE);
  }

  List<Job> decode(String moreFlags, Supervisor supervisor) {
    Job[] jobs = jobs();
    decoder(moreFlags).decode(jobs, jobs.length, supervisor);
    return List.of(jobs);
  }

  long lost(List<Job> results) {
    return IntStream.range(0, results.size())
        .filter(i -> !Arrays.equals(results.get(i).payload(), batch.payloads[i]))
        .count();
  }

  long wrong(List<Job> results) {
    return lost(results) - count(results, job -> job.status() != Status.OK);
  }

  static long count(List<Job> results, Predicate<Job> test) {
    return results.stream().filter(test).count();
  }
}
