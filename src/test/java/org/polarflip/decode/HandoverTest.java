package org.polarflip.decode;

import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.polarflip.decode.Handover.COMPILING_NANOS;
import static org.polarflip.decode.Handover.SETTLING_NANOS;
import static org.polarflip.decode.Handover.Work.FLIPS;
import static org.polarflip.decode.Handover.Work.LISTS;

import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.polarflip.testing.Child;

class HandoverTest {
  private final Handover handover = new Handover();

  @Test
  void aLibraryUserGetsVectorsFromTheStart() {
    assertFalse(handover.isScalar(FLIPS));
    assertFalse(handover.isScalar(LISTS));
  }

  @Test
  void eachKindOfWorkEarnsItsOwnVectors() {
    handover.startScalar();
    handover.spent(FLIPS, COMPILING_NANOS / 2 - 1);
    handover.spent(LISTS, 1);
    assertTrue(handover.isScalar(FLIPS));

    handover.spent(FLIPS, 1);
    assertFalse(handover.isScalar(FLIPS));
    assertTrue(handover.isScalar(LISTS));
  }

  @Test
  void aJobThatIsKnownToBeLongChangesEarly() {
    handover.startScalar();
    handover.follow(() -> 0.45);
    handover.spent(FLIPS, SETTLING_NANOS);
    assertTrue(handover.isScalar(FLIPS));

    handover.follow(() -> 0.01);
    handover.spent(FLIPS, 1);
    assertFalse(handover.isScalar(FLIPS));
  }

  @Test
  void realFramesStayScalarUntilTheWarmUpEnds() {
    CompletableFuture<Boolean> scalarInWarmUp = new CompletableFuture<>();
    CompletableFuture<Boolean> compiled = new CompletableFuture<>();
    handover.startScalar();
    handover.warmUpFirst(
        () -> {
          new Thread(() -> scalarInWarmUp.complete(handover.isScalar(FLIPS))).start();
          compiled.join();
        });
    handover.spent(FLIPS, COMPILING_NANOS);
    await().atMost(Child.PATIENCE).until(scalarInWarmUp::isDone);
    assertFalse(scalarInWarmUp.join());
    handover.spent(FLIPS, COMPILING_NANOS);
    assertTrue(handover.isScalar(FLIPS));

    compiled.complete(true);
    await().atMost(Child.PATIENCE).until(() -> !handover.isPending());
  }
}
