package dev.il2heap.damage;

import dev.il2heap.damage.Places.Place;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;

/** Overwrites words of heaps at random, and runs every command on each result. */
public final class Mutations {
  private Mutations() {}

  /** Arguments: a folder to work in, the first seed, how many seeds, and {@link Victim}s' names. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path folder = Files.createDirectories(Path.of(args[0]));
    int first = Integer.parseInt(args[1]);
    int failures = 0;
    for (String name : Arrays.copyOfRange(args, 3, args.length)) {
      try (Victim victim = Victim.of(name, folder)) {
        EveryCommand commands = new EveryCommand(folder, victim.original.image().path());
        for (int seed = first; seed < first + Integer.parseInt(args[2]); seed++) {
          System.out.println(name + ", seed " + seed);
          for (String failure : commands.failures(victim.file, mutate(victim, seed))) {
            System.out.println("FAILED " + failure);
            failures++;
          }
          victim.heal();
        }
        System.out.println(name + ": " + commands.tally());
        Files.delete(victim.file);
      }
    }
    System.exit(failures == 0 ? 0 : 1);
  }

  /**
   * Damages a few parts, each in up to a tenth of its words: more would mostly hide the heap, or
   * its classes, from all the code behind. Gives objects to ask about.
   */
  private static List<Long> mutate(Victim victim, int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    Places places = victim.places;
    for (String part : places.parts()) {
      int words = random.nextInt(3) > 0 ? 0 : 1 + random.nextInt(1 + places.in(part).size() / 10);
      for (int i = random.nextBoolean() ? words / 8 : words; i > 0; i--) {
        Place place = places.any(part, random);
        victim.write(place.address(), places.wrongValue(place, random));
      }
    }
    return Stream.generate(() -> places.any("objects", random).owner()).limit(60).toList();
  }
}
