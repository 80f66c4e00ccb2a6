package org.polarflip.testing;

import java.util.Map;
import org.polarflip.decode.Job;

/** Adds to a job's request within an expression. */
public final class Jobs {
  private Jobs() {}

  public static Job withList(Job job, int paths, int candidates) {
    job.request().askForList(paths, candidates);
    return job;
  }

  public static Job withMetadata(Job job, Map<String, Object> metadata) {
    job.request().metadata(metadata);
    return job;
  }
}
