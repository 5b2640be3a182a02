Creator "x"
graph [ directed 1 delay_unit "us"
node [ id 0 label "Z&#252;rich &auml;" Latitude 47.4 Longitude 8.5 ]
node [ id 1 lat 3 lon 4 isGroup 1 graphics [ x 1 y 2 ] ]
edge [ source 0 target 1 dist 3 LinkSpeedRaw 1e9 a [ b [ ] ] ] edge [ source 1 target 2 rtt 4 ] ]
