# Draws the six figures from the files that ./run leaves in the current folder.
subject = system('printf %s "$SUBJECT"')
sensor = system('printf %s "$SENSOR_NAME"')
runs = system('printf %s "$RUNS"')

known = "truth default rf10 rf30 rf50 rf100 nl tirso last"
array titles[9] = ["true", "RF-NLTISO, default mode", "RF-NLTISO --paper, D=10", \
    "RF-NLTISO --paper, D=30", "RF-NLTISO --paper, D=50", "RF-NLTISO --paper, D=100", \
    "NL-TISO", "TIRSO (linear)", "repeat the last value"]
array colours[9] = ["black", "#d55e00", "#9ecae1", "#4292c6", "#08519c", "#7b3294", "#009e73", \
    "#e6ab02", "black"]
place(method) = int(sum [k=1:9] (word(known, k) eq method ? k : 0))
name(method) = titles[place(method)]
colour(method) = colours[place(method)]
set palette defined (0 "white", 1 "#08306b")

set terminal pngcairo noenhanced size 1400,1050 font ",11"
set output "../1-adjacency.png"
set multiplot layout 3,5 title "Which series drives which, as one edge is replaced every 1000 rows (simulated). Darker is stronger; each panel is scaled to its largest.\nA good estimate looks like the left column."
unset colorbox
set cbrange [0:1]
set xrange [0.5:5.5]
set yrange [10.5:0.5]
set xtics 1 scale 0
set ytics scale 0 ("1" 1, "2" 2, "3" 3, "4" 4, "5" 5, "1" 6, "2" 7, "3" 8, "4" 9, "5" 10)
set xlabel "source"
set ylabel "target at lag 2     target at lag 1"
set arrow 1 from 0.5,5.5 to 5.5,5.5 nohead front
do for [row=1000:3000:1000] {
    do for [method in "truth default rf50 nl tirso"] {
        set title sprintf("%s\nrow %d", name(method), row)
        plot "adjacency-".method using 2:($1 == row ? $3 : NaN):(0.5):(0.5):4 \
            with boxxyerror fill solid noborder linecolor palette notitle
    }
}
unset multiplot
reset

set terminal pngcairo noenhanced size 1300,600 font ",11"
set output "../2-detection.png"
set multiplot layout 1,2 title sprintf("Errors over time, mean of %s simulated runs; an edge is replaced after rows 1000 and 2000. Lower is better.\nAn edge is declared where its norm is above 0.1 of the largest.", runs)
set grid
set xlabel "row"
set yrange [0:1]
set key below maxrows 3
do for [column=4:3:-1] {
    set ylabel (column == 4 ? "P_FA: share of absent edges declared" : "P_MD: share of true edges missed")
    plot for [method in "rf10 rf30 rf50 nl default"] "detection-".method using 1:column \
        with lines linewidth 2 linecolor rgb colour(method) title name(method)
}
unset multiplot
reset

set output "../3-drifting-edge.png"
set title "One edge whose weight varies slowly (simulated), and each method's norm for it"
set grid
set key below
set xlabel "row"
set ylabel "strength, over its largest value"
array top[9]
do for [method in "default rf50 nl tirso"] {
    stats "drift-".method using 2:3 nooutput
    top[place(method)] = STATS_max_x
}
plot "drift-default" using 1:($3 / STATS_max_y) with lines linewidth 3 linecolor "black" title "true weight", \
    for [method in "tirso nl rf50 default"] "drift-".method using 1:($2 / top[place(method)]) \
    with lines linewidth 1.6 linecolor rgb colour(method) title name(method)

set output "../4-prediction-error.png"
set title sprintf("One-step prediction error for %s in %s. Lower is better.", sensor, subject)
set ylabel "mean squared error over the last 200 rows, over the sensor's variance"
set logscale y 2
set format y "%.3g"
plot for [method in "rf10 rf50 rf100 nl tirso last default"] "error-".method with lines linewidth 2 \
    linecolor rgb colour(method) title name(method)

set output "../6-time-per-row.png"
set title "Time per row as the stream grows (24 series, one thread, whole process; NL-TISO without a window)"
set ylabel "microseconds per row"
set logscale y 10
set format y "%g"
plot for [method in "nl rf50 default"] "time-".method with linespoints linewidth 2 pointtype 7 \
    linecolor rgb colour(method) title name(method)
reset

set terminal pngcairo noenhanced size 1600,850 font ",10"
set output "../5-graph.png"
has_truth = system("wc -l < graph-truth") + 0 > 0
set multiplot layout 1,2 title sprintf("The graph of %s: each column drives the rows. Darker is stronger; own past left out.%s", \
    subject, has_truth ? " Rings mark the true edges." : "")
set palette defined (0 "white", 1 "#08306b")
set datafile separator "\t"
set xtics rotate by 90 right scale 0
set ytics scale 0
set autoscale fix
set yrange [*:*] reverse
set xlabel "source"
set ylabel "target"
set cblabel "norm"
set key off
do for [method in "rf50 default"] {
    set title name(method) font ",12"
    if (has_truth) {
        plot "graph-".method matrix rowheaders columnheaders with image, \
            "< tr ' ' '\t' < graph-truth" with points pointtype 6 pointsize 2 linewidth 2 linecolor "#d55e00"
    } else {
        plot "graph-".method matrix rowheaders columnheaders with image
    }
}
unset multiplot
