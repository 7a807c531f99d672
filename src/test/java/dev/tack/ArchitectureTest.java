package dev.tack;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final List<String> LAYERS =
      List.of(
          "api",
          "numeric",
          "numeric.sparse",
          "numeric.chain",
          "mdp",
          "formula.syntax",
          "formula",
          "projection",
          "round",
          "learn.state",
          "learn.engine",
          "learn.legacy",
          "learn.meta",
          "learn.strategy",
          "learn.paper",
          "learn.forecast",
          "learn.auto",
          "learn.partial",
          "learn.record",
          "learn.scenario",
          "learn.control",
          "learn.signals",
          "learn.clock",
          "learn.transitions",
          "learner",
          "evaluation",
          "problem",
          "io.text",
          "io.json",
          "io.request",
          "io.table",
          "io.time",
          "io.shape",
          "io.steps",
          "io.history",
          "io.clock",
          "backtest",
          "service.format",
          "service.limits",
          "service.database",
          "service.storage",
          "service.legacy",
          "service.session",
          "service.archive",
          "service.http",
          "service.api",
          "service.api.clock",
          "simulation",
          "cli");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          // Spring generates these when the jar is built.
          .withImportOption(location -> !location.contains("__") && !location.contains("CGLIB"))
          .importPackages("dev.tack");

  @Test
  void noPackageDependsOnALaterOne() {
    for (int i = 1; i < LAYERS.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(packages(i - 1, i))
          .should()
          .dependOnClassesThat(resideInAnyPackage(packages(i, LAYERS.size())))
          .check(CLASSES);
    }
  }

  @Test
  void forecastersKnowNoModelAndControllersNoForecaster() {
    noClasses()
        .that()
        .resideInAnyPackage("dev.tack.learn.record", "dev.tack.learn.scenario")
        .should()
        .dependOnClassesThat(resideInAnyPackage("dev.tack.formula", "dev.tack.learn.control"))
        .check(CLASSES);
    noClasses()
        .that()
        .resideInAnyPackage("dev.tack.learn.control")
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                "dev.tack.learn.record", "dev.tack.learn.scenario", "dev.tack.learn.forecast"))
        .check(CLASSES);
  }

  @Test
  void everyPackageHasItsPlace() {
    assertThat(
            CLASSES.stream()
                .map(type -> type.getPackageName())
                .distinct()
                .filter(name -> !name.equals("dev.tack")))
        .containsExactlyInAnyOrder(packages(0, LAYERS.size()));
  }

  @Test
  void theLearnersNeedNoFramework() {
    noClasses()
        .that()
        .resideInAnyPackage(packages(0, LAYERS.indexOf("io.text")))
        .should()
        .dependOnClassesThat()
        .resideOutsideOfPackages(
            "dev.tack..",
            "java..",
            "org.apache.commons.math3..",
            "org.antlr..",
            "org.yaml..",
            "org.jspecify..")
        .check(CLASSES);
  }

  @Test
  void theEngineAndTheServiceKnowNoOccupancyMeasure() {
    noClasses()
        .that()
        .resideInAnyPackage(
            "dev.tack.learn.engine", "dev.tack.io..", "dev.tack.backtest", "dev.tack.service..")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "dev\\.tack\\.(mdp\\.Model|projection\\.Polytope|round\\.Conditions|.*\\.Tabular.*|(learn\\.(strategy|auto|paper|partial)|numeric\\.chain)\\..*)")
        .check(CLASSES);
  }

  @Test
  void noPackageHasGrownPastThirtyFiles() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .collect(Collectors.groupingBy(JavaClass::getPackageName, Collectors.counting())))
        .allSatisfy((name, files) -> assertThat(files).as(name).isLessThanOrEqualTo(30));
  }

  private static String[] packages(int from, int to) {
    return LAYERS.subList(from, to).stream().map(name -> "dev.tack." + name).toArray(String[]::new);
  }
}
