# make demo | test | lint | install. JDK=25 builds and tests on that JDK.
PREFIX ?= /usr/local
JDK_RANGE = '-Djdk.range=[$(JDK),$(shell expr $(JDK) + 1))'
MVN := mvn -B --no-transfer-progress $(if $(JDK),$(JDK_RANGE))
JAR := inspector/target/inspector.jar

.PHONY: build demo test lint format clean bench-agent

build:
	@sh .ci/packages build
	$(MVN) -q package -DskipTests

demo: build
	java -cp $(JAR):inspector/target/test-classes dev.il2heap.fixture.DemoGame dump.bin
	java -jar $(JAR) dump.bin

test:
	@sh .ci/packages test
	$(MVN) verify

bench-agent: build
	@sh .ci/packages test
	java -Dil2heap.root=$(CURDIR) -cp agent/target/test-classes:native/target/test-classes \
	  dev.il2heap.agent.WrappedCallBenchmark

lint:
	@sh .ci/packages build
	$(MVN) clean spotless:check checkstyle:check compile -Ptypecheck

format:
	$(MVN) -q spotless:apply

clean:
	$(MVN) -q clean

# Free slots in lists against bitmaps: the figures of docs/collector.md.
.PHONY: bench-slots
bench-slots:
	@sh .ci/packages build
	$(MVN) -q -pl inspector test-compile dependency:build-classpath -Dmdep.outputFile=target/classpath
	java -cp "inspector/target/test-classes:inspector/target/classes:$$(cat inspector/target/classpath)" \
	  dev.il2heap.collector.model.SlotsReport
