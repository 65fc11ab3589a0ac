package dev.tollgate.server;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideOutsideOfPackages;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noFields;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import dev.tollgate.testkit.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("testkit"))
            .importPackages("dev.tollgate");

    private static final String[] CORE = {"dev.tollgate", "dev.tollgate.gate", "dev.tollgate.internal.."};
    private static final String[] TOOLSETS = Stream.of(
                    "hook", "sql", "semantic", "skills", "files", "web", "time", "mcp", "http")
            .map(name -> "dev.tollgate." + name + "..")
            .toArray(String[]::new);

    @Test
    void packagesHaveNoCycles() {
        slices().matching("dev.(**)").should().beFreeOfCycles().check(PRODUCT);
    }

    @Test
    void modulesDependOnlyDownwards() {
        noClasses()
                .that()
                .resideInAnyPackage(CORE)
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(TOOLSETS)
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackages("dev.tollgate.python..", "dev.tollgate.server..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("dev.tollgate.python..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAnyPackage("dev.tollgate.python..", "dev.tollgate.shell..", "dev.tollgate.isolation..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(TOOLSETS)
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.tollgate.server..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.tollgate.server..", "io.modelcontextprotocol..", "io.netty..")
                .check(PRODUCT);
    }

    @Test
    void serverEntersOnlyTwoOfCoresInternalPackagesBesideTheHelpers() {
        noClasses()
                .that()
                .resideInAPackage("dev.tollgate.server..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.tollgate.internal..")
                        .and(resideOutsideOfPackages(Stream.of("client", "home", "json", "text", "thread")
                                .map(name -> "dev.tollgate.internal." + name)
                                .toArray(String[]::new))))
                .check(PRODUCT);
    }

    @Test
    void toolsetsAndTheSandboxStayOutOfCoresFeaturePackages() {
        noClasses()
                .that()
                .resideOutsideOfPackages(CORE)
                .and()
                .resideOutsideOfPackage("dev.tollgate.server..")
                .should()
                .dependOnClassesThat(resideInAPackage("dev.tollgate.internal..")
                        .and(resideOutsideOfPackages(
                                Stream.of("client", "dburl", "json", "paging", "text", "thread", "toolset")
                                        .map(name -> "dev.tollgate.internal." + name)
                                        .toArray(String[]::new))))
                .check(PRODUCT);
    }

    @Test
    void theSqlGuardKnowsNeitherAnEngineNorTheParsersLibrary() {
        noClasses()
                .that()
                .resideInAnyPackage(Stream.of("guard", "statement", "ownership")
                        .map(name -> "dev.tollgate.sql.internal." + name + "..")
                        .toArray(String[]::new))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("dev.tollgate.sql.internal.engine..", "net.sf.jsqlparser..")
                .check(PRODUCT);
    }

    @Test
    void onlyThePipelineHandsOutTheRightToChangeAnExchange() {
        noClasses()
                .that()
                .doNotHaveSimpleName("GatePipeline")
                .should()
                .accessClassesThat()
                .haveSimpleName("ExchangeWriters")
                .check(PRODUCT);
        noFields()
                .that()
                .areDeclaredInClassesThat()
                .resideInAnyPackage(CORE)
                .and()
                .arePublic()
                .should()
                .notBeFinal()
                .check(PRODUCT);
    }

    @Test
    void noTwoClassesHaveOneName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void heavyLibrariesStayInTheirCorners() {
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.tollgate.server.internal.mcp")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("reactor..")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideOutsideOfPackage("dev.tollgate.python..")
                .should()
                .dependOnClassesThat()
                .resideInAPackage("org.graalvm..")
                .check(PRODUCT);
    }

    @Test
    void publicTypesAreExactlyThoseThatTheDocsList() throws IOException {
        String section =
                Files.readString(Needs.projectRoot().resolve("docs/library.md")).split("## Public API", 2)[1];
        Set<String> documented = Pattern.compile("`([A-Z]\\w+)`")
                .matcher(section)
                .results()
                .map(name -> name.group(1))
                .collect(Collectors.toSet());
        assertThat(PRODUCT.stream()
                        .filter(type -> type.isTopLevelClass()
                                && type.getModifiers().contains(JavaModifier.PUBLIC)
                                && !type.getPackageName().contains("internal"))
                        .map(JavaClass::getSimpleName))
                .containsExactlyInAnyOrderElementsOf(documented);
    }
}
