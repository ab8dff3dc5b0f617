package dev.il2heap.analysis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypeGlobTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Game.Enemy        | Game.Enemy                           | true
          enemy             | Game.Enemy                           | true
          Enemy             | Game.EnemyPool                       | false
          Enemy             | Game.BigEnemy                        | false
          Enemy             | Game.Enemy[]                         | false
          Enemy[]           | Game.Enemy[]                         | true
          Game.*            | Game.World.Zone                      | true
          Game.*            | System.List<Game.Enemy>              | false
          Enemy*            | System.List<Game.Enemy>              | false
          list<*enemy>      | System.List<Game.Enemy>              | true
          Pair<A.B, C>      | System.Pair<A.B,C>                   | true
          <>c               | Game.World.<>c                       | true
          ab*ba             | aba                                  | false
          """)
  void matches(String pattern, String name, boolean expected) {
    assertThat(new TypeGlob(pattern).matches(name)).isEqualTo(expected);
  }
}
